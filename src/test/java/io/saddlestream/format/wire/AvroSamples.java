package io.saddlestream.format.wire;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;

/** Records as Avro's own writer makes them, in Confluent's framing. */
public final class AvroSamples {
  public static final String SCHEMA =
      """
      {"type":"record","name":"Reading","fields":[
        {"name":"unit","type":"string"},
        {"name":"time","type":{"type":"long","logicalType":"timestamp-micros"}},
        {"name":"temp","type":"float"},
        {"name":"more","type":{"type":"map","values":"int"}},
        {"name":"nox","type":["null","double"]}]}""";

  private AvroSamples() {}

  public static byte[] reading(int id, long millis, float temp, int flow, Double nox)
      throws IOException {
    Schema schema = new Schema.Parser().parse(SCHEMA);
    var record = new GenericData.Record(schema);
    record.put("unit", "boiler");
    record.put("time", 1000 * millis);
    record.put("temp", temp);
    record.put("more", Map.of("flow", flow));
    record.put("nox", nox);
    var out = new ByteArrayOutputStream();
    out.write(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    new GenericDatumWriter<>(schema)
        .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    return out.toByteArray();
  }
}
