package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * The value of one JSON field, flattened: a number, a list of numbers, or rows of them. A list is
 * plain, base64 or sparse. A null, or a NaN in base64, is kept as NaN; nothing else that is not
 * finite gets in.
 */
final class Numbers {
  /** Above this, doubles no longer hold every integer. */
  private static final double LARGEST_EXACT = 0x1p53;

  private final String field;
  private double[] values;
  private int size;
  private int depth;
  private boolean gaps;

  /** Whether a row held pairs [re, im], which are flattened into it. */
  private boolean pairs;

  /** Where each list starts in {@link #values}, and after the last one its end. */
  private int[] offsets = new int[2];

  private int rows;
  private int sparseRows;
  private int[] indices = new int[0];

  private Numbers(String field, int capacity) {
    this.field = field;
    this.values = new double[capacity];
  }

  /**
   * Reads the value at which the parser stands.
   *
   * @param expected a guess at how many numbers a plain array holds
   */
  static Numbers read(String field, JsonParser json, int expected)
      throws IOException, BadRecordException {
    JsonToken token = json.currentToken();
    var numbers = new Numbers(field, token == JsonToken.START_ARRAY ? expected : 1);
    if (token.isStructStart()) {
      numbers.depth = 1;
      numbers.readList(json, true);
    } else {
      numbers.add(json, token);
      numbers.endRow();
    }
    return numbers;
  }

  /** Finite numbers that were read elsewhere, in lists that start at the offsets. */
  static Numbers of(String field, int depth, double[] values, int[] offsets, int rows) {
    var numbers = new Numbers(field, 0);
    numbers.depth = depth;
    numbers.values = values;
    numbers.offsets = offsets;
    numbers.rows = rows;
    numbers.size = offsets[rows];
    return numbers;
  }

  String field() {
    return field;
  }

  /** 0 for one number, 1 for a list, 2 for a list of lists. */
  int depth() {
    return depth;
  }

  int size() {
    return size;
  }

  int rows() {
    return rows;
  }

  boolean hasPairs() {
    return pairs;
  }

  boolean isSparse() {
    return sparseRows > 0;
  }

  /** The length that all rows share. */
  int width() throws BadRecordException {
    for (int row = 1; row < rows; row++) {
      int length = offsets[row + 1] - offsets[row];
      if (length != offsets[1]) {
        throw bad("has rows of different lengths: " + offsets[1] + " and " + length);
      }
    }
    return offsets[1];
  }

  int[] offsets() {
    return Arrays.copyOf(offsets, rows + 1);
  }

  /** Of sparse rows, the index of each of {@link #entries()}. */
  int[] indices() {
    return Arrays.copyOf(indices, size);
  }

  /** The numbers as they were listed, which for sparse rows leaves out the zeros. */
  double[] entries() throws BadRecordException {
    if (gaps) {
      throw bad("holds null or NaN, and must hold finite numbers");
    }
    return trimmed();
  }

  double[] finite() throws BadRecordException {
    requireDense();
    return entries();
  }

  /** The numbers, with NaN for each missing one. */
  double[] withGaps() throws BadRecordException {
    requireDense();
    return trimmed();
  }

  double scalar() throws BadRecordException {
    if (depth != 0) {
      throw bad("must be one number");
    }
    return entries()[0];
  }

  long[] longs() throws BadRecordException {
    double[] numbers = finite();
    long[] whole = new long[size];
    for (int i = 0; i < size; i++) {
      if (numbers[i] != Math.rint(numbers[i]) || Math.abs(numbers[i]) >= LARGEST_EXACT) {
        throw bad("must hold whole numbers below 2^53, not " + numbers[i]);
      }
      whole[i] = (long) numbers[i];
    }
    return whole;
  }

  int[] ints() throws BadRecordException {
    long[] whole = longs();
    int[] narrow = new int[size];
    for (int i = 0; i < size; i++) {
      narrow[i] = toInt(whole[i]);
    }
    return narrow;
  }

  int toInt(long value) throws BadRecordException {
    if (value != (int) value) {
      throw bad("holds " + value + ", which is out of range");
    }
    return (int) value;
  }

  BadRecordException bad(String fault) {
    return new BadRecordException(field + " " + fault);
  }

  private void requireDense() throws BadRecordException {
    if (isSparse()) {
      throw bad("cannot be sparse");
    }
  }

  private double[] trimmed() {
    if (values.length != size) {
      values = Arrays.copyOf(values, size);
    }
    return values;
  }

  private void readList(JsonParser json, boolean outermost) throws IOException, BadRecordException {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      readObject(json);
      return;
    }
    JsonToken token = json.nextToken();
    if (outermost && token.isStructStart()) {
      readRows(json);
      return;
    }
    for (; token != JsonToken.END_ARRAY; token = json.nextToken()) {
      if (token == JsonToken.START_ARRAY && !outermost && field.equals("y")) {
        addPair(json);
      } else {
        add(json, token);
      }
    }
    endRow();
  }

  private void addPair(JsonParser json) throws IOException, BadRecordException {
    pairs = true;
    int first = size;
    while (json.nextToken() != JsonToken.END_ARRAY) {
      add(json, json.currentToken());
    }
    if (size - first != 2) {
      throw bad("must hold [re, im] pairs");
    }
  }

  private void readRows(JsonParser json) throws IOException, BadRecordException {
    depth = 2;
    for (JsonToken at = json.currentToken(); at != JsonToken.END_ARRAY; at = json.nextToken()) {
      if (!at.isStructStart()) {
        throw bad("mixes rows with single values");
      }
      readList(json, false);
    }
    if (sparseRows > 0 && sparseRows < rows) {
      throw bad("mixes sparse and dense rows");
    }
  }

  private void add(JsonParser json, JsonToken token) throws IOException, BadRecordException {
    double value;
    if (token.isNumeric()) {
      value = json.getDoubleValue();
      if (!Double.isFinite(value)) {
        throw bad("must be finite, not " + Json.describe(json));
      }
    } else if (token == JsonToken.VALUE_NULL) {
      value = Double.NaN;
      gaps = true;
    } else {
      String cell = token == JsonToken.VALUE_STRING ? Cells.trim(json.getText()) : "";
      value = Cells.parseAlone(cell);
      if (token != JsonToken.VALUE_STRING || !(Double.isFinite(value) || Cells.isMissing(cell))) {
        throw bad("must be numeric, not " + Json.describe(json));
      }
      gaps |= Double.isNaN(value);
    }
    reserve(1);
    values[size++] = value;
  }

  private void readObject(JsonParser json) throws IOException, BadRecordException {
    String key = json.nextFieldName();
    if ("float32".equals(key) || "float64".equals(key)) {
      json.nextToken();
      addBase64(json, key.equals("float32") ? Float.BYTES : Double.BYTES);
      if (json.nextToken() != JsonToken.END_OBJECT) {
        throw bad("has another field beside " + key);
      }
    } else {
      addSparse(json, key);
    }
    endRow();
  }

  private void addBase64(JsonParser json, int width) throws IOException, BadRecordException {
    if (json.currentToken() != JsonToken.VALUE_STRING) {
      throw bad("must hold base64 text, not " + Json.describe(json));
    }
    ByteBuffer bytes = ByteBuffer.wrap(decode(json.getText())).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.remaining() % width != 0) {
      throw bad("has " + bytes.remaining() + " bytes, which is no multiple of " + width);
    }
    reserve(bytes.remaining() / width);
    while (bytes.hasRemaining()) {
      double value = width == Float.BYTES ? bytes.getFloat() : bytes.getDouble();
      if (Double.isInfinite(value)) {
        throw bad("must be finite, not " + value);
      }
      gaps |= Double.isNaN(value);
      values[size++] = value;
    }
  }

  private byte[] decode(String base64) throws BadRecordException {
    try {
      // MIME encoders break their output into lines.
      String joined = base64.indexOf('\n') < 0 ? base64 : base64.replaceAll("\r?\n", "");
      return Base64.getDecoder().decode(joined);
    } catch (IllegalArgumentException e) {
      throw bad("is not valid base64");
    }
  }

  private void addSparse(JsonParser json, @Nullable String firstKey)
      throws IOException, BadRecordException {
    Numbers where = null;
    Numbers what = null;
    for (String key = firstKey; key != null; key = json.nextFieldName()) {
      json.nextToken();
      if (key.equals("indices") && where == null) {
        where = read(field + ".indices", json, 16);
      } else if (key.equals("values") && what == null) {
        what = read(field + ".values", json, 16);
      } else {
        throw bad("has the unexpected field " + Words.quote(key));
      }
    }
    if (where == null || what == null || where.depth != 1 || what.depth != 1) {
      throw bad("as an object needs float32, float64, or the lists indices and values");
    }
    if (where.size != what.size) {
      throw bad("has " + where.size + " indices and " + what.size + " values");
    }
    reserve(what.size);
    if (indices.length < size + what.size) {
      indices = Arrays.copyOf(indices, Math.max(size + what.size, 2 * indices.length));
    }
    System.arraycopy(where.ints(), 0, indices, size, what.size);
    System.arraycopy(what.withGaps(), 0, values, size, what.size);
    gaps |= what.gaps;
    size += what.size;
    sparseRows++;
  }

  private void reserve(int more) {
    if (size + more > values.length) {
      values = Arrays.copyOf(values, Math.max(size + more, 2 * values.length));
    }
  }

  private void endRow() {
    if (++rows == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * rows);
    }
    offsets[rows] = size;
  }
}
