package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import dev.nadir.io.DataProblem;
import dev.nadir.io.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers a file's problems while reading goes on, so that one refusal names them all. */
public final class Problems {
  /** A fault that needs more settings than this is better corrected in the file. */
  private static final int MAX_REMEDY = 20;

  /** The first fault of a kind, and the remedies of them all. */
  private static final class Kind {
    final Fault first;
    final Set<Setting> remedy = new LinkedHashSet<>();
    long count;

    Kind(Fault first) {
      this.first = first;
    }

    Fault summary() {
      boolean tooMany = remedy.size() > MAX_REMEDY;
      String text =
          tooMany
              ? first.text().replace("{remedy}", Wording.mention(remedy.iterator().next().option()))
              : first.text();
      return new Fault(
          first.line(),
          first.column(),
          text + (count > 1 ? " (and " + (count - 1) + " more like it)" : ""),
          tooMany ? List.of() : List.copyOf(remedy));
    }
  }

  private final Map<Object, Kind> kinds = new LinkedHashMap<>();
  private final List<DataProblem> others = new ArrayList<>();

  private boolean foreseen;

  public void add(DataProblem problem) {
    others.add(problem);
  }

  /** Adds a fault, or only counts it if one of its kind came before. */
  public void add(Object kind, Fault fault) {
    Kind known = kinds.computeIfAbsent(kind, any -> new Kind(fault));
    known.count++;
    if (known.remedy.size() <= MAX_REMEDY) {
      known.remedy.addAll(fault.remedy());
    }
  }

  /** Replaces the remedy of a kind of fault, now that later rows have shown the right one. */
  void correct(Object kind, Setting remedy) {
    Kind known = kinds.get(kind);
    if (known != null) {
      known.remedy.clear();
      known.remedy.add(remedy);
    }
  }

  /** Says that a fault will be added once its extent is known. */
  public void foresee() {
    foreseen = true;
  }

  /** Returns whether the file is going to be refused. */
  public boolean exist() {
    return foreseen || !kinds.isEmpty() || !others.isEmpty();
  }

  /** Throws what has been gathered, if anything. */
  public void check() {
    if (!kinds.isEmpty() || !others.isEmpty()) {
      throw drain(null);
    }
  }

  /** Returns a refusal that ended the reading, together with what was gathered before. */
  DataException with(DataException refusal) {
    others.addAll(refusal.problems());
    return drain(refusal.getCause());
  }

  private DataException drain(@Nullable Throwable cause) {
    List<DataProblem> all = new ArrayList<>();
    kinds.values().forEach(kind -> all.add(kind.summary()));
    all.addAll(others);
    kinds.clear();
    others.clear();
    all.sort(Comparator.comparingLong(DataProblem::line).thenComparingInt(DataProblem::column));
    return new DataException(all, cause);
  }
}
