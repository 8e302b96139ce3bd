/** Nadir's OpenCL backend. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("requires-automatic") // JOCL has no module descriptor.
module dev.nadir.opencl {
  requires dev.nadir.core;
  requires jocl;
  requires org.lwjgl;
  requires org.lwjgl.natives;

  provides dev.nadir.kernel.BackendProvider with
      dev.nadir.opencl.OpenClProvider;
}
