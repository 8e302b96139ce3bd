package dev.nadir.cli.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Collects the columns of a table that hold the events, the folds and any further targets. */
final class SideColumns {
  private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d(\\D.*)?");

  private final Rows rows;
  private final ColumnRoles roles;
  private final BitSet events = new BitSet();
  private final Labels foldLabels = new Labels(false);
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

  /** Numbers and ISO dates have an order of their own. Other words have that of the file. */
  private void addFoldsTo(Dataset data) {
    int[] codes = Arrays.stream(folds.toArray()).mapToInt(code -> (int) code).toArray();
    if (!foldLabels.hasWords()
        || foldLabels.sorted().stream().allMatch(ISO_DATE.asMatchPredicate())) {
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
    IntStream.range(0, targets.size())
        .forEach(
            k ->
                data.moreTargets.put(
                    rows.names().get(roles.moreTargets.get(k)), targets.get(k).toArray()));
  }
}
