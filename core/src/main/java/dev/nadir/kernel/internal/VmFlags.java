package dev.nadir.kernel.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Reads HotSpot's options. */
public final class VmFlags {
  private VmFlags() {}

  /** Returns the option's value, or an empty string if this JVM does not tell. */
  public static String get(String name) {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm == null ? "" : vm.getVMOption(name).getValue();
    } catch (IllegalArgumentException | SecurityException | LinkageError unknown) {
      return "";
    }
  }
}
