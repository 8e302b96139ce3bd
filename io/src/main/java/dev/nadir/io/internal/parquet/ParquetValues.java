package dev.nadir.io.internal.parquet;

import dev.nadir.io.internal.TypedCells;
import dev.nadir.io.internal.binary.Float16;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.UUID;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Turns Parquet's physical and logical types into numbers and text. */
final class ParquetValues {
  private static final long SECONDS_PER_DAY = 86_400, NANOSECONDS = 1_000_000_000;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int EXACT_DIGITS = 15;

  private ParquetValues() {}

  /** Copies the value that a reader stands on, which is not null. */
  static void copy(ColumnReader from, PrimitiveType type, TypedCells row, int column) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> row.setNumber(column, from.getDouble());
      case FLOAT -> row.setNumber(column, from.getFloat());
      case BOOLEAN -> row.setText(column, Boolean.toString(from.getBoolean()));
      case INT32 -> {
        int bits = from.getInteger();
        integer(isUnsigned(logical) ? Integer.toUnsignedLong(bits) : bits, logical, row, column);
      }
      case INT64 -> integer(from.getLong(), logical, row, column);
      case INT96 -> {
        ByteBuffer bytes = from.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanoseconds = bytes.getLong(), days = bytes.getInt() - JULIAN_DAY_OF_1970;
        row.setText(column, midnight(days).plusNanos(nanoseconds).toString());
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes(from, logical, row, column);
    }
  }

  private static boolean isUnsigned(@Nullable LogicalTypeAnnotation logical) {
    return logical instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
  }

  private static void integer(
      long value, @Nullable LogicalTypeAnnotation logical, TypedCells row, int column) {
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      exact(BigDecimal.valueOf(value, decimal.getScale()), row, column);
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      row.setText(column, LocalDate.ofEpochDay(value).toString());
    } else if (logical instanceof TimestampLogicalTypeAnnotation stamp) {
      long ticks = ticksPerSecond(stamp.getUnit());
      int nanoseconds = (int) (Math.floorMod(value, ticks) * (NANOSECONDS / ticks));
      LocalDateTime time =
          LocalDateTime.ofEpochSecond(Math.floorDiv(value, ticks), nanoseconds, ZoneOffset.UTC);
      row.setText(column, time + (stamp.isAdjustedToUTC() ? "Z" : ""));
    } else if (logical instanceof TimeLogicalTypeAnnotation time) {
      // A fraction of a day, as the time in a timestamp becomes.
      row.setNumber(
          column, (double) value / (double) (ticksPerSecond(time.getUnit()) * SECONDS_PER_DAY));
    } else if (value < 0 && isUnsigned(logical)) {
      exact(new BigDecimal(Long.toUnsignedString(value)), row, column);
    } else {
      row.setInteger(column, value);
    }
  }

  private static void bytes(
      ColumnReader from, @Nullable LogicalTypeAnnotation logical, TypedCells row, int column) {
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      BigInteger unscaled = new BigInteger(from.getBinary().getBytes());
      exact(new BigDecimal(unscaled, decimal.getScale()), row, column);
    } else if (logical instanceof Float16LogicalTypeAnnotation) {
      short bits = from.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getShort();
      row.setNumber(column, Float16.toDouble(bits));
    } else if (logical instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer bytes = ByteBuffer.wrap(from.getBinary().getBytes());
      row.setText(column, new UUID(bytes.getLong(), bytes.getLong()).toString());
    } else {
      // Older writers leave strings without an annotation.
      row.setText(column, from.getBinary().toStringUsingUTF8());
    }
  }

  /** Keeps the digits that a double would lose, which matter for an identifier. */
  private static void exact(BigDecimal value, TypedCells row, int column) {
    double number = value.doubleValue();
    if (value.precision() > EXACT_DIGITS && Double.isFinite(number)) {
      row.set(column, number, value.toString());
    } else {
      row.setNumber(column, number);
    }
  }

  private static LocalDateTime midnight(long day) {
    return LocalDate.ofEpochDay(day).atStartOfDay();
  }

  private static long ticksPerSecond(TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> 1_000;
      case MICROS -> 1_000_000;
      case NANOS -> NANOSECONDS;
    };
  }
}
