package dev.nadir.kernel;

import dev.nadir.kernel.internal.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A dense matrix, held in panels so that it may have more than 2³¹ entries. */
public final class DenseMatrix implements DataMatrix {
  private static final int PANEL_ROWS = 256;

  private final int rows;
  private final int columns;
  private final double[][] panels;

  private DenseMatrix(int rows, int columns, List<double[]> panels) {
    this.rows = rows;
    this.columns = columns;
    this.panels = panels.toArray(double[][]::new);
  }

  /** Supplies one row or column of a matrix that is being built. */
  @FunctionalInterface
  public interface Source {
    /** Writes row or column {@code index} to {@code out}. Called once per index, in order. */
    void fill(int index, double[] out);
  }

  /** Copies a matrix given as one array per row. */
  public static DenseMatrix ofRows(double[]... rows) {
    Builder builder = builder(rows.length == 0 ? 0 : rows[0].length);
    for (double[] row : rows) {
      builder.addRow(row);
    }
    return builder.build();
  }

  /** Builds a matrix of known shape row by row. */
  public static DenseMatrix byRow(int rows, int columns, Source source) {
    Builder builder = builder(columns);
    double[] row = new double[columns];
    for (int i = 0; i < rows; i++) {
      source.fill(i, row);
      builder.addRow(row);
    }
    return builder.build();
  }

  /** Builds a matrix of known shape column by column. */
  public static DenseMatrix byColumn(int rows, int columns, Source source) {
    List<double[]> panels = new ArrayList<>();
    for (int first = 0; first < rows; first += PANEL_ROWS) {
      panels.add(new double[Math.multiplyExact(PANEL_ROWS, columns)]);
    }
    double[] column = new double[rows];
    for (int j = 0; j < columns; j++) {
      source.fill(j, column);
      for (int first = 0; first < rows; first += PANEL_ROWS) {
        int count = Math.min(PANEL_ROWS, rows - first);
        System.arraycopy(column, first, panels.get(first / PANEL_ROWS), j * PANEL_ROWS, count);
      }
    }
    return new DenseMatrix(rows, columns, panels);
  }

  /** Starts a matrix whose number of rows is not known yet. */
  public static Builder builder(int columns) {
    return new Builder(Require.atLeast("columns", columns, 0));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long storedEntries() {
    return (long) rows * columns;
  }

  @Override
  public double get(int row, int column) {
    Objects.checkIndex(row, rows);
    return panels[row / PANEL_ROWS][column * PANEL_ROWS + row % PANEL_ROWS];
  }

  @Override
  public void copyColumn(int column, double[] out) {
    for (int first = 0; first < rows; first += PANEL_ROWS) {
      int count = Math.min(PANEL_ROWS, rows - first);
      System.arraycopy(panels[first / PANEL_ROWS], column * PANEL_ROWS, out, first, count);
    }
  }

  /** Copies a row to the start of {@code out}. */
  public void copyRow(int row, double[] out) {
    for (int j = 0; j < columns; j++) {
      out[j] = get(row, j);
    }
  }

  /** Collects rows without ever holding a second copy of the matrix. */
  public static final class Builder {
    private final int columns;
    private final List<double[]> panels = new ArrayList<>();
    private int rows;

    private Builder(int columns) {
      this.columns = columns;
    }

    /** Appends a copy of the row. */
    public void addRow(double[] row) {
      Require.sameSize("row " + rows, row.length, columns);
      if (rows % PANEL_ROWS == 0) {
        panels.add(new double[Math.multiplyExact(PANEL_ROWS, columns)]);
      }
      double[] panel = panels.get(rows / PANEL_ROWS);
      for (int j = 0; j < columns; j++) {
        panel[j * PANEL_ROWS + rows % PANEL_ROWS] = row[j];
      }
      rows++;
    }

    /** Returns the matrix. The builder must not be used afterwards. */
    public DenseMatrix build() {
      return new DenseMatrix(rows, columns, panels);
    }
  }
}
