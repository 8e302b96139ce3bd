package dev.nadir.cli.backends;

import dev.nadir.cli.report.Printout;
import dev.nadir.cli.shell.OutputFlags;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.Backends;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists the backends. */
@Command(
    name = "backends",
    description = "List the backends and devices that run here, and why the rest do not.")
public final class BackendsCommand implements Callable<Integer> {
  @Mixin private final OutputFlags output = new OutputFlags();

  @Override
  public Integer call() {
    Printout printout = new Printout();
    List<Map<String, Object>> entries = new ArrayList<>();
    for (BackendProvider provider : Backends.providers()) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("name", provider.name());
      try (Backend backend = provider.open(BackendOptions.defaults())) {
        List<String> devices = provider.devices();
        entry.put("available", true);
        entry.put("description", backend.description());
        entry.put("devices", devices);
        entry.put("warnings", provider.warnings());
        provider.warnings().forEach(warning -> printout.note(provider.name() + ": " + warning));
        printout.text(provider.name(), "available: " + backend.description());
        for (int number = 0; number < devices.size(); number++) {
          printout.text("  --device " + number, devices.get(number));
        }
      } catch (BackendException e) {
        entry.put("available", false);
        entry.put("reason", String.valueOf(e.getMessage()));
        printout.text(provider.name(), "unavailable: " + e.getMessage());
      }
      entries.add(entry);
    }
    output.print(printout.json("backends", entries));
    return 0;
  }
}
