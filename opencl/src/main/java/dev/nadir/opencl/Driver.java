package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Calls OpenCL and turns its failures into {@link BackendException}. JOCL's own exceptions are a
 * switch shared with the host program, so a failure may come as a code or as one of those.
 */
final class Driver {
  private Driver() {}

  static int status(IntSupplier call) {
    try {
      return call.getAsInt();
    } catch (CLException e) {
      return e.getStatus();
    }
  }

  static void call(String action, IntSupplier call) {
    check(status(call), action);
  }

  /** Makes one of the calls that return an object, and their code in an array. */
  static <T> T create(String action, Function<int[], T> call) {
    int[] code = new int[1];
    try {
      T created = call.apply(code);
      check(code[0], action);
      return created;
    } catch (CLException e) {
      throw failure(e.getStatus(), action);
    }
  }

  static void check(int code, String action) {
    if (code != CL.CL_SUCCESS) {
      throw failure(code, action);
    }
  }

  private static BackendException failure(int code, String action) {
    boolean exhausted =
        code == CL.CL_MEM_OBJECT_ALLOCATION_FAILURE
            || code == CL.CL_OUT_OF_RESOURCES
            || code == CL.CL_OUT_OF_HOST_MEMORY;
    return new BackendException(
        "OpenCL failed while "
            + action
            + ": "
            + CL.stringFor_errorCode(code)
            + (exhausted
                ? "; the device is out of memory, so use single precision or a CPU backend"
                : ""));
  }

  /**
   * Returns zeroed memory for a call's argument or result. JOCL pins arrays in a way that loses
   * results, and prints warnings, under -Xcheck:jni.
   */
  static ByteBuffer nativeBytes(int count) {
    return ByteBuffer.allocateDirect(count).order(ByteOrder.nativeOrder());
  }

  /** One of OpenCL's calls that return a property of any size. */
  interface Query {
    int ask(long size, @Nullable Pointer into, long[] length);
  }

  /** Returns the property, with eight bytes of zeros after it. */
  static ByteBuffer property(String action, Query query) {
    long[] length = new long[1];
    call(action, () -> query.ask(0, null, length));
    ByteBuffer value = nativeBytes((int) length[0] + Long.BYTES);
    call(action, () -> query.ask(value.capacity(), Pointer.to(value), length));
    return value;
  }

  static String text(String action, Query query) {
    return StandardCharsets.UTF_8.decode(property(action, query)).toString().trim();
  }
}
