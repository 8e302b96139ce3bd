package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import java.nio.ByteBuffer;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;

/**
 * Large blocks of native memory, on huge pages where Linux grants them. Faulting in small pages can
 * take many times as long as the copy that touches them.
 */
final class NativeMemory {
  static final int HUGE_PAGE = 1 << 21;

  private static final int MADV_HUGEPAGE = 14;
  private static final long MADVISE =
      Platform.get() == Platform.LINUX
          ? SignalHandlers.openLibc().getFunctionAddress("madvise")
          : 0;

  private NativeMemory() {}

  /** Returns the address of so many bytes, with arbitrary contents. */
  static long allocate(long bytes) {
    long size = Queue.ceilDiv(bytes, HUGE_PAGE) * HUGE_PAGE;
    long address = MemoryUtil.nmemAlignedAlloc(HUGE_PAGE, size);
    if (address == 0) {
      throw new BackendException("the host has no room for " + bytes + " bytes of OpenCL's");
    }
    if (MADVISE != 0) {
      JNI.invokePPI(address, size, MADV_HUGEPAGE, MADVISE);
    }
    return address;
  }

  /** Returns the first bytes at an address, in native order. */
  static ByteBuffer view(long address, int bytes) {
    return MemoryUtil.memByteBuffer(address, bytes);
  }

  static void free(long address) {
    MemoryUtil.nmemAlignedFree(address);
  }
}
