package io.saddlestream.format.file.container;

import blue.strategic.parquet.ParquetReader;
import io.saddlestream.format.Cells;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.source.TextRows;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The flat columns of a Parquet file, read a row group at a time. */
public final class ParquetRows implements TextRows {
  public static final String FORMAT = "Parquet file";

  /** The Julian day of 1 January 1970. */
  private static final long EPOCH_DAY = 2_440_588;

  private static final Pattern WHOLE_SECOND = Pattern.compile("(?<=:\\d\\d)\\.0+(?!\\d)");

  private final Seekable file;
  private final Source source;
  private final List<PrimitiveType> types;
  private final MessageType schema;
  private final ParquetFileReader reader;
  private List<ColumnReader> group = List.of();
  private long left;
  private long row;

  public ParquetRows(Seekable file, Source source) throws IOException {
    this.file = file;
    this.source = source;
    ParquetMetadata metadata = ParquetReader.readMetadata(file.path().toFile());
    for (BlockMetaData group : metadata.getBlocks()) {
      Libraries.checkBytes(group.getTotalByteSize(), source);
    }
    List<ColumnDescriptor> columns = metadata.getFileMetaData().getSchema().getColumns();
    types =
        columns.stream()
            .filter(column -> column.getPath().length == 1 && column.getMaxRepetitionLevel() == 0)
            .map(ColumnDescriptor::getPrimitiveType)
            .toList();
    if (types.isEmpty()) {
      throw source.error("has only lists and structures as columns; flatten them");
    }
    if (types.size() < columns.size()) {
      source.note("its columns of lists and structures are left out");
    }
    schema = new MessageType("flat", List.<Type>copyOf(types));
    var options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs())
            .build();
    reader = ParquetFileReader.open(ParquetReader.makeInputFile(file.path().toFile()), options);
    reader.setRequestedSchema(schema);
  }

  public List<String> header() {
    return types.stream().map(PrimitiveType::getName).toList();
  }

  @Override
  public @Nullable Fields next() throws IOException {
    if (!Libraries.call(FORMAT, source, this::hasRow)) {
      return null;
    }
    left--;
    return new Fields(
        ++row,
        Libraries.call(FORMAT, source, () -> group.stream().map(ParquetRows::take).toList()));
  }

  private boolean hasRow() throws IOException {
    while (left == 0) {
      PageReadStore pages = reader.readNextRowGroup();
      if (pages == null) {
        return false;
      }
      var store =
          new ColumnReadStoreImpl(
              pages,
              new DummyRecordConverter(schema).getRootConverter(),
              schema,
              reader.getFileMetaData().getCreatedBy());
      group = schema.getColumns().stream().map(store::getColumnReader).toList();
      left = pages.getRowCount();
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      reader.close();
    }
  }

  private static String take(ColumnReader column) {
    boolean present =
        column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
    String text = present ? text(column, column.getDescriptor().getPrimitiveType()) : "";
    column.consume();
    return text;
  }

  /** The type's stringifier knows texts, dates, times and decimals. */
  private static String text(ColumnReader column, PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> Cells.spell(column.getDouble());
      case FLOAT -> Float.toString(column.getFloat());
      case BOOLEAN -> Boolean.toString(column.getBoolean());
      case INT32 -> type.stringifier().stringify(column.getInteger());
      case INT64 ->
          WHOLE_SECOND.matcher(type.stringifier().stringify(column.getLong())).replaceFirst("");
      case INT96 ->
          sparkTime(column.getBinary().toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN));
      default -> Cells.trim(type.stringifier().stringify(column.getBinary()));
    };
  }

  /** The nanoseconds of a day, and then that day. */
  private static String sparkTime(ByteBuffer time) {
    return Instant.ofEpochSecond(86_400 * (time.getInt(8) - EPOCH_DAY), time.getLong(0)).toString();
  }
}
