package dev.nadir.opencl;

import java.util.BitSet;
import java.util.function.Supplier;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;
import org.lwjgl.system.SharedLibrary;

/**
 * Keeps the JVM's signal handlers. Some drivers, PoCL among them, replace them while they load;
 * Java then loses its null checks, safepoints and arithmetic exceptions.
 */
final class SignalHandlers {
  private static final int SIGNALS = 32;

  /** More than any platform's struct sigaction, whose layout is never looked into here. */
  private static final int ACTION_BYTES = 256;

  static {
    // From Java 25 LWJGL's default reaches memory through Unsafe, which prints a warning.
    if (Runtime.version().feature() >= 25 && Configuration.MEMORY_BACKEND.get() == null) {
      Configuration.MEMORY_BACKEND.set("ffm");
    }
  }

  private SignalHandlers() {}

  static <T> T preservedAround(Supplier<T> loading) {
    if (Platform.get() == Platform.WINDOWS) {
      return loading.get();
    }
    long saved = MemoryUtil.nmemCallocChecked(SIGNALS, ACTION_BYTES);
    try (SharedLibrary libc = openLibc()) {
      long sigaction = APIUtil.apiGetFunctionAddress(libc, "sigaction");
      BitSet known = new BitSet();
      for (int signal = 1; signal < SIGNALS; signal++) {
        known.set(
            signal,
            JNI.invokePPI(signal, 0L, saved + (long) signal * ACTION_BYTES, sigaction) == 0);
      }
      try {
        return loading.get();
      } finally {
        // This fails, harmlessly, for the two signals that can have no handler.
        known.stream()
            .forEach(
                signal ->
                    JNI.invokePPI(signal, saved + (long) signal * ACTION_BYTES, 0L, sigaction));
      }
    } finally {
      MemoryUtil.nmemFree(saved);
    }
  }

  static SharedLibrary openLibc() {
    return APIUtil.apiCreateLibrary(
        Platform.get() == Platform.MACOSX ? "libSystem.B.dylib" : "libc.so.6");
  }
}
