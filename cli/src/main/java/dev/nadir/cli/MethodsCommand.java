package dev.nadir.cli;

import dev.nadir.cli.denoise.DenoiseCommand;
import dev.nadir.cli.report.Printout;
import dev.nadir.cli.report.Table;
import dev.nadir.cli.shell.OutputFlags;
import dev.nadir.model.Curve;
import dev.nadir.model.LinearModel;
import dev.nadir.model.Minimization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists every solver id, from the same lists that the commands accept. */
@Command(name = "methods", description = "List every --solver id and where it applies.")
final class MethodsCommand implements Callable<Integer> {
  @Mixin private final OutputFlags output = new OutputFlags();

  @Override
  public Integer call() {
    Map<String, List<String>> uses = new TreeMap<>();
    BiConsumer<String, List<String>> add =
        (use, ids) ->
            ids.forEach(id -> uses.computeIfAbsent(id, unused -> new ArrayList<>()).add(use));
    LinearModel.solvers().forEach((id, scope) -> add.accept("fit (" + scope + ")", List.of(id)));
    add.accept("curve", Curve.SOLVERS);
    add.accept("minimize (no constraints)", Minimization.UNCONSTRAINED);
    add.accept("minimize (bounds)", Minimization.BOUNDED);
    add.accept("minimize (any constraints)", Minimization.CONSTRAINED);
    add.accept("denoise", DenoiseCommand.IDS);
    Table table = new Table("id", "applies to").alignLeft();
    List<Map<String, Object>> methods = new ArrayList<>();
    uses.forEach(
        (id, where) -> {
          table.row(id, String.join(", ", where));
          methods.add(new TreeMap<>(Map.of("id", id, "appliesTo", where)));
        });
    output.print(new Printout().json("methods", methods).table(() -> table));
    return 0;
  }
}
