package dev.nadir.glm;

import dev.nadir.glm.family.Response;
import dev.nadir.internal.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Which rows each fold of a cross-validation trains on, and which it is scored on. */
public final class Splits {
  /** By row; −1 for a row of no weight. */
  private final int[] blockOf;

  private final int blocks;

  /** If so, fold k trains on the blocks up to k and is scored on the next. */
  final boolean timeOrdered;

  private Splits(int[] blockOf, int blocks, boolean timeOrdered) {
    this.blockOf = blockOf;
    this.blocks = blocks;
    this.timeOrdered = timeOrdered;
  }

  /**
   * Makes so many folds, or fewer if there are too few groups.
   *
   * @param groups by row, labels whose rows stay together; null for none
   */
  public static Splits of(
      Problem problem, int count, int @Nullable [] groups, boolean timeOrdered) {
    Response response = problem.response;
    Map<Integer, List<Integer>> units =
        rowsBy(
            response,
            groups != null
                ? i -> groups[i]
                : timeOrdered ? i -> i : i -> problem.family.stratum(response, i));
    int rows = units.values().stream().mapToInt(List::size).sum(),
        wanted = count + (timeOrdered ? 1 : 0);
    if (groups == null) {
      Require.that(
          rows >= wanted,
          count
              + "-fold cross-validation needs "
              + wanted
              + " rows, but there are "
              + rows
              + "; give a lambda or fewer folds");
    } else {
      Require.that(
          units.size() > (timeOrdered ? 2 : 1),
          "the folds' labels must take " + (timeOrdered ? "three" : "two") + " values or more");
    }
    int[] blockOf = new int[response.rows()];
    Arrays.fill(blockOf, -1);
    int blocks = groups == null ? wanted : Math.min(wanted, units.size());
    Random random = new Random(problem.spec.seed());
    if (timeOrdered) {
      cut(new ArrayList<>(units.values()), rows, blocks, blockOf);
    } else if (groups != null) {
      balance(new ArrayList<>(units.values()), blocks, random, blockOf);
    } else {
      int[] sizes = new int[Collections.max(units.keySet()) + 1];
      units.forEach((stratum, members) -> sizes[stratum] = members.size());
      problem.family.requireFoldable(response, sizes, count);
      deal(units.values(), blocks, random, blockOf);
    }
    return new Splits(blockOf, blocks, timeOrdered);
  }

  private static Map<Integer, List<Integer>> rowsBy(Response response, IntUnaryOperator key) {
    Map<Integer, List<Integer>> rows = new TreeMap<>();
    for (int i = 0; i < response.rows(); i++) {
      if (response.weights[i] > 0) {
        rows.computeIfAbsent(key.applyAsInt(i), any -> new ArrayList<>()).add(i);
      }
    }
    return rows;
  }

  /** Deals the shuffled rows of each stratum in turn. */
  private static void deal(
      Iterable<List<Integer>> strata, int blocks, Random random, int[] blockOf) {
    int dealt = 0;
    for (List<Integer> members : strata) {
      Collections.shuffle(members, random);
      for (int row : members) {
        blockOf[row] = dealt++ % blocks;
      }
    }
  }

  /**
   * Gives each group, largest first, to the smallest block; with a block each, they keep their
   * order.
   */
  private static void balance(
      List<List<Integer>> groups, int blocks, Random random, int[] blockOf) {
    if (groups.size() > blocks) {
      Collections.shuffle(groups, random);
      groups.sort(Comparator.comparingInt(group -> -group.size()));
    }
    int[] sizes = new int[blocks];
    for (List<Integer> group : groups) {
      int smallest = 0;
      for (int block = 1; block < blocks; block++) {
        smallest = sizes[block] < sizes[smallest] ? block : smallest;
      }
      sizes[smallest] += group.size();
      for (int row : group) {
        blockOf[row] = smallest;
      }
    }
  }

  /** Cuts the groups, in order, into runs of about equally many rows. */
  private static void cut(List<List<Integer>> groups, int rows, int blocks, int[] blockOf) {
    long seen = 0;
    for (int g = 0, block = 0; g < groups.size(); g++) {
      for (int row : groups.get(g)) {
        blockOf[row] = block;
      }
      seen += groups.get(g).size();
      boolean full = seen * blocks >= (block + 1L) * rows,
          needed = groups.size() - g <= blocks - block;
      block += full || needed ? 1 : 0;
    }
  }

  public int count() {
    return timeOrdered ? blocks - 1 : blocks;
  }

  /** Returns the weights of the rows that a fold trains on, and 0 for the others. */
  public double[] training(int fold, double[] weights) {
    double[] own = new double[weights.length];
    for (int i = 0; i < own.length; i++) {
      own[i] = (timeOrdered ? blockOf[i] <= fold : blockOf[i] != fold) ? weights[i] : 0;
    }
    return own;
  }

  /** Returns the weights of the rows that a fold is scored on, and 0 for the others. */
  public double[] heldOut(int fold, double[] weights) {
    double[] own = new double[weights.length];
    for (int i = 0; i < own.length; i++) {
      own[i] = blockOf[i] == (timeOrdered ? fold + 1 : fold) ? weights[i] : 0;
    }
    return own;
  }
}
