package dev.nadir.cli.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Collects the columns of a table that hold the events, the folds and any further targets. */
final class SideColumns {
  private final Rows rows;
  private final ColumnRoles roles;
  private final BitSet events = new BitSet();
  private final Labels foldLabels = new Labels();
  private final DoubleList folds = new DoubleList();
  private final List<DoubleList> targets;
  private int count;

  SideColumns(Rows rows, ColumnRoles roles) {
    this.rows = rows;
    this.roles = roles;
    targets = roles.moreTargets.stream().map(any -> new DoubleList()).toList();
  }

  /** Takes the current row, none of whose cells is missing. */
  void keep() {
    if (roles.event != ColumnRoles.NONE) {
      events.set(
          count,
          Events.parse(
              rows.text(roles.event),
              rows.number(roles.event),
              message -> rows.error(roles.event, message)));
    }
    if (roles.folds != ColumnRoles.NONE) {
      folds.add(foldLabels.code(rows.text(roles.folds), rows.number(roles.folds)));
    }
    for (int k = 0; k < targets.size(); k++) {
      targets.get(k).add(rows.number(roles.moreTargets.get(k)));
    }
    count++;
  }

  void addTo(Dataset data) {
    if (roles.event != ColumnRoles.NONE) {
      data.events = new boolean[count];
      events.stream().forEach(i -> Objects.requireNonNull(data.events)[i] = true);
    }
    if (roles.folds != ColumnRoles.NONE) {
      int[] ranks = foldLabels.ranks();
      data.folds = Arrays.stream(folds.toArray()).mapToInt(code -> ranks[(int) code]).toArray();
    }
    IntStream.range(0, targets.size())
        .forEach(
            k ->
                data.moreTargets.put(
                    rows.names().get(roles.moreTargets.get(k)), targets.get(k).toArray()));
  }
}
