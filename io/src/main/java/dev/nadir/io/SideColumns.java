package dev.nadir.io;

import dev.nadir.io.internal.DoubleList;
import dev.nadir.io.internal.Events;
import dev.nadir.io.internal.Labels;
import dev.nadir.io.internal.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Collects the columns of a table that hold the events, the folds, further targets or text. */
final class SideColumns {
  private final Rows rows;
  private final ColumnRoles roles;
  private final BitSet events = new BitSet();
  private final Labels foldLabels = new Labels(false);
  private final DoubleList folds = new DoubleList();
  private final List<DoubleList> targets;
  private final List<List<String>> kept = new ArrayList<>();
  private final TableProblems problems;
  private int count;

  SideColumns(Rows rows, ColumnRoles roles, TableProblems problems) {
    this.problems = problems;
    this.rows = rows;
    this.roles = roles;
    targets = roles.moreTargets.stream().map(any -> new DoubleList()).toList();
    roles.kept.forEach(any -> kept.add(new ArrayList<>()));
  }

  /** Takes the current row, none of whose cells is missing. */
  void keep() {
    if (roles.event != ColumnRoles.NONE) {
      problems.attempt(
          roles.event,
          () ->
              events.set(
                  count,
                  Events.parse(
                      rows.text(roles.event),
                      rows.peek(roles.event),
                      message -> rows.error(roles.event, message))));
    }
    if (roles.folds != ColumnRoles.NONE) {
      folds.add(foldLabels.code(rows.text(roles.folds), rows.peek(roles.folds)));
    }
    for (int k = 0; k < targets.size(); k++) {
      targets.get(k).add(rows.peek(roles.moreTargets.get(k)));
    }
    for (int k = 0; k < kept.size(); k++) {
      kept.get(k).add(rows.text(roles.kept.get(k)));
    }
    count++;
  }

  /** Numbers and dates have an order of their own. Other words have that of the file. */
  private void addFoldsTo(Dataset data) {
    int[] codes = Arrays.stream(folds.toArray()).mapToInt(code -> (int) code).toArray();
    if (!foldLabels.hasWords()) {
      int[] ranks = foldLabels.ranks();
      data.folds = Arrays.stream(codes).map(code -> ranks[code]).toArray();
    } else {
      data.folds = codes;
      data.foldsHaveOrder = IntStream.range(1, count).allMatch(i -> codes[i - 1] <= codes[i]);
    }
  }

  void addTo(Dataset data) {
    if (roles.event != ColumnRoles.NONE) {
      data.events = new boolean[count];
      events.stream().forEach(i -> Objects.requireNonNull(data.events)[i] = true);
    }
    if (roles.folds != ColumnRoles.NONE) {
      addFoldsTo(data);
    }
    for (int k = 0; k < kept.size(); k++) {
      data.kept.put(rows.names().get(roles.kept.get(k)), Collections.unmodifiableList(kept.get(k)));
    }
    IntStream.range(0, targets.size())
        .forEach(
            k ->
                data.moreTargets.put(
                    rows.names().get(roles.moreTargets.get(k)), targets.get(k).toArray()));
  }
}
