package dev.nadir.io.internal.parquet;

import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Libraries;
import dev.nadir.io.internal.RowSource;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.TypedCells;
import dev.nadir.io.internal.TypedRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The rows of a Parquet file, one row group in memory at a time. Nested columns are not read. */
public final class ParquetRows extends TypedRows {
  private static final String NOUN = "the Parquet file";

  private final ParquetFileReader file;
  private final long fileSize;
  private final List<String> names;

  /** The flat columns: their places among all, their schema and their readers. */
  private final int[] flat;

  private final int[] nested;
  private final MessageType schema;
  private final ColumnReader[] readers;
  private int group;
  private long leftInGroup, rowsRead;
  private final Deque<TypedCells> firstRows = new ArrayDeque<>();

  public static RowSource of(Input input) throws IOException {
    Path path = input.file();
    return Libraries.decode(input, NOUN, () -> new ParquetRows(input, path));
  }

  private ParquetRows(Input input, Path path) throws IOException {
    super(input);
    fileSize = Files.size(path);
    LocalInputFile source =
        new LocalInputFile(path) {
          // The library's messages name the file by this.
          @Override
          public String toString() {
            return "it";
          }
        };
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new PageCodecs(input))
            .usePageChecksumVerification(true)
            .build();
    file = input.closeLater(ParquetFileReader.open(source, options));
    List<Type> fields = file.getFileMetaData().getSchema().getFields();
    names = fields.stream().map(field -> field.getName().strip()).toList();
    flat = IntStream.range(0, fields.size()).filter(c -> isFlat(fields.get(c))).toArray();
    nested = IntStream.range(0, fields.size()).filter(c -> !isFlat(fields.get(c))).toArray();
    if (flat.length == 0) {
      throw input.error("it has no column that is not nested; flatten them");
    } else if (Set.copyOf(names).size() < names.size()) {
      throw input.error("two of its columns have the same name; rename one");
    }
    schema = new MessageType("flat", Arrays.stream(flat).mapToObj(fields::get).toList());
    file.setRequestedSchema(schema);
    readers = new ColumnReader[flat.length];
    for (int column : nested) {
      markUnusable(1, column, "the column is nested; flatten it");
    }
    while (firstRows.size() < TableHead.SAMPLE_ROWS && advance()) {
      firstRows.add(cells);
      addToSample(cells);
      cells = new TypedCells();
    }
  }

  private static boolean isFlat(Type field) {
    return field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
  }

  @Override
  public boolean next() {
    if (firstRows.isEmpty()) {
      return Libraries.decode(input, NOUN, this::advance);
    }
    cells = firstRows.remove();
    return true;
  }

  private boolean advance() throws IOException {
    while (leftInGroup == 0) {
      if (group == file.getRowGroups().size()) {
        return false;
      }
      openGroup(group++);
    }
    leftInGroup--;
    cells.clear();
    cells.line = ++rowsRead;
    for (int c = 0; c < readers.length; c++) {
      ColumnReader reader = readers[c];
      ColumnDescriptor column = reader.getDescriptor();
      if (reader.getCurrentDefinitionLevel() == column.getMaxDefinitionLevel()) {
        ParquetValues.copy(reader, column.getPrimitiveType(), cells, flat[c]);
      }
      reader.consume();
    }
    for (int column : nested) {
      cells.setText(column, "{...}");
    }
    return true;
  }

  private void openGroup(int index) throws IOException {
    BlockMetaData block = file.getRowGroups().get(index);
    if (block.getRowCount() == 0) {
      return;
    }
    double size = 0;
    for (ColumnChunkMetaData chunk : block.getColumns()) {
      if (chunk.getTotalSize() < 0 || chunk.getTotalSize() > fileSize) {
        throw new IOException("a column chunk is larger than the file");
      }
      size += chunk.getPath().size() == 1 ? (double) chunk.getTotalSize() : 0;
    }
    HeapBudget.require(input, size, "row group " + (index + 1));
    // The readers hold the last group, which must not stay beside this one.
    Arrays.fill(readers, null);
    PageReadStore pages = file.readRowGroup(index);
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    List<ColumnDescriptor> columns = schema.getColumns();
    for (int c = 0; c < readers.length; c++) {
      if (pages.getPageReader(columns.get(c)).getTotalValueCount() != block.getRowCount()) {
        throw new IOException("a column's length is not that of its row group");
      }
      readers[c] = store.getColumnReader(columns.get(c));
    }
    leftInGroup = block.getRowCount();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public boolean hasNames() {
    return true;
  }

  @Override
  public String lineWord() {
    return "row";
  }
}
