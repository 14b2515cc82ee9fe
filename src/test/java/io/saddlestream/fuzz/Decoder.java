package io.saddlestream.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.Docs;
import io.saddlestream.config.ConfigException;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.format.Samples;
import io.saddlestream.format.Text;
import io.saddlestream.format.file.EstimateFiles;
import io.saddlestream.format.file.Reading;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.linalg.Shape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Each of our decoders. Whatever the bytes, it either reads them or refuses them with a reason. */
public enum Decoder {
  MESSAGE {
    @Override
    void decode(byte[] input) throws BadRecordException {
      var reader = new MessageReader(LIMITS);
      MessageReader.Heading heading = reader.heading(input, "key", 7);
      Message message = reader.read(input, "key", 7);
      if (!heading.equals(new MessageReader.Heading(message.feed(), message.time()))) {
        throw new AssertionError("the record would be routed as " + heading);
      }
      byte[] written = MessageWriter.write(message);
      try {
        if (!Arrays.equals(written, MessageWriter.write(reader.read(written, null, 0)))) {
          throw new AssertionError("it changes when it is written and read again");
        }
      } catch (BadRecordException e) {
        throw new AssertionError("what was read cannot be read again: " + e.reason(), e);
      }
    }

    @Override
    List<byte[]> seeds() {
      return Stream.of(Encoding.PLAIN, Encoding.FLOAT32)
          .flatMap(how -> Samples.messages(3).stream().map(each -> MessageWriter.write(each, how)))
          .toList();
    }
  },

  ESTIMATE {
    @Override
    void decode(byte[] input) throws BadRecordException {
      var reader = new EstimateReader(LIMITS);
      for (String record : new String(input, UTF_8).lines().toList()) {
        reader.read(record.getBytes(UTF_8)).ifPresent(EstimateWriter::health);
      }
    }

    @Override
    List<byte[]> seeds() {
      var seeds = new ArrayList<byte[]>();
      for (Encoding encoding : Encoding.values()) {
        var records = new ByteArrayOutputStream();
        for (byte[] part :
            EstimateWriter.parts(Samples.estimate("a", 6, Shape.matrix(9, 14)), encoding, 1000)) {
          records.writeBytes(part);
          records.write('\n');
        }
        seeds.add(records.toByteArray());
      }
      return seeds;
    }
  },

  /** The first byte chooses the flags, and the rest is the file. */
  FILE {
    @Override
    void decode(byte[] input) throws IOException {
      if (input.length > 0) {
        String flag = FLAGS.get(Math.floorMod(input[0] - 'a', FLAGS.size()));
        Reading.of("data", Arrays.copyOfRange(input, 1, input.length), LIMITS, flag);
      }
    }

    @Override
    List<byte[]> seeds() throws IOException {
      var seeds = new ArrayList<byte[]>();
      Stream.of(
              "aRun 3\n\nname,a,b,y\n[m],[s],-,%\n\"p, q\",1.5,-2e3,3\nr,NA,\"1,000.5\",4\n",
              "asep=;\nDatum;Zeit;n;s\n13.01.2024;8:30 pm;1,5;\n14.01.2024;9:30 pm;;2\n",
              "a# t y\n0 1.5\n1\t2\n",
              "a+1 qid:3 1:0.5 3:2 # note\n-1 2:1\n",
              "a{\"x\":[1],\"y\":2}\n",
              "arow,col,re,im\n0,-1,2,3\n",
              "aP2 2 2 255\n0 1 2 3\n",
              "bs,2024-01-01,Jan 2 2024\nn,1,\ns,2,3\n",
              "dmV\n1,5\n\"\"\n2\n",
              "e1,2,3\n4,5,6\n",
              "fangle,a,b\n0,1,2\n90,3,4\n")
          .forEach(text -> seeds.add(text.getBytes(UTF_8)));
      var estimate = Samples.estimate("a", 1, Shape.matrix(2, 3));
      var npy = new ByteArrayOutputStream();
      var png = new ByteArrayOutputStream();
      npy.write('a');
      png.write('a');
      EstimateFiles.npy(npy, estimate, Layout.of(Layout.Kind.IMAGE, null));
      EstimateFiles.png(png, estimate, Layout.of(Layout.Kind.IMAGE, null));
      seeds.addAll(List.of(npy.toByteArray(), png.toByteArray()));
      return seeds;
    }
  },

  CONFIGURATION {
    @Override
    void decode(byte[] input) {
      // Small limits, or the fuzzer would spend its time on valid feeds of millions of pixels.
      String yaml = Text.decode(input);
      SettingsReader.parse(yaml.contains("limits") ? yaml : yaml + "\nlimits: {unknowns: 70000}");
    }

    @Override
    List<byte[]> seeds() {
      return Stream.concat(
              Docs.blocks("configuration.md", "yaml").stream(),
              Stream.of("feeds:\n- &a {match: a, shape: 4, regularizer: l2}\n- <<: *a\n  match: b"))
          .map(yaml -> yaml.getBytes(UTF_8))
          .toList();
    }
  };

  private static final Limits LIMITS = new Limits(1 << 20, 256, 1 << 16, 1 << 16, 1 << 20, 9, 9000);

  private static final List<String> FLAGS =
      List.of(
          "--stddev=1",
          "--as=matrix",
          "--as=image",
          "--as=signal",
          "--angles=0:180",
          "--as=sinogram",
          "--as=table",
          "--as=kspace",
          "--as=libsvm",
          "--header=yes",
          "--header=no",
          "--delimiter=space",
          "--decimal=comma",
          "--time-column=1",
          "--ignore=1");

  /** Jazzer's entry. The property {@code decoder} names the one to try. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    valueOf(System.getProperty("decoder")).refusal(input);
  }

  /** Why the input is refused; empty if it is read. Any other outcome is a bug, and is thrown. */
  String refusal(byte[] input) throws IOException {
    try {
      decode(input);
      return "";
    } catch (BadRecordException | BadFileException | ConfigException refused) {
      return refused.getMessage();
    }
  }

  abstract void decode(byte[] input) throws BadRecordException, IOException;

  /** Good inputs of every form, for the fuzzer to start from. */
  abstract List<byte[]> seeds() throws IOException;
}
