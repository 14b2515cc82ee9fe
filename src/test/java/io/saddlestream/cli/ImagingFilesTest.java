package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlestream.linalg.Vectors;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Scans and k-space as instruments save them, through {@code solve}, {@code init} and {@code
 * replay}.
 */
class ImagingFilesTest {
  private static final String SCAN = "examples/data/scan.h5";
  private static final int SIDE = 96;
  private static final int BINS = 32;

  @TempDir Path dir;

  private static Run solve(Object... arguments) {
    return Run.of(
        Stream.concat(Stream.of("solve", "--plot", "none"), Stream.of(arguments)).toArray());
  }

  private static List<double[]> pages(Path tiff) throws IOException {
    var readers = ImageIO.getImageReadersByFormatName("tiff");
    // The JDK's own, which does not clip floats.
    var reader =
        Stream.generate(readers::next)
            .filter(each -> each.getClass().getModule().isNamed())
            .findFirst()
            .orElseThrow();
    try (var in = ImageIO.createImageInputStream(tiff.toFile())) {
      reader.setInput(in);
      var pages = new ArrayList<double[]>();
      for (int page = 0; page < reader.getNumImages(true); page++) {
        var raster = reader.read(page).getRaster();
        pages.add(raster.getPixels(0, 0, raster.getWidth(), raster.getHeight(), (double[]) null));
      }
      return pages;
    }
  }

  /** Against the attenuations in examples/data/generate_imaging.py. */
  private static void assertIsSlice(double[] w, int slice, double tolerance) {
    double[][] balls = {
      {0.02, -14, 10, 1, 9}, {-0.008, 12, 14, 7, 11}, {0.03, 10, -16, 4, 4}, {0.012, -10, -14, 6, 7}
    };
    var truth = new double[SIDE * SIDE];
    for (int i = 0; i < truth.length; i++) {
      int row = i / SIDE;
      double x = i % SIDE - 47.5;
      double y = 47.5 - row;
      truth[i] = 0.025 * within(40 - Math.hypot(x, y)) - 0.015 * within(36 - Math.hypot(x, y));
      for (double[] ball : balls) {
        truth[i] +=
            ball[0]
                * within(
                    ball[4]
                        - Math.hypot(
                            Math.hypot(x - ball[1], y - ball[2]), 3 * (slice - 3.5) + 4 - ball[3]));
      }
    }
    assertThat(Vectors.distance(w, truth) / Vectors.norm(truth))
        .as("slice " + slice)
        .isLessThan(tolerance);
  }

  private static double within(double depth) {
    return Math.max(0, Math.min(1, depth + 0.5));
  }

  @Test
  void aDataExchangeFileBecomesATiffStack() throws IOException {
    Path stack = dir.resolve("volume.tif");
    Run run = solve(SCAN, "--slices", "1:4", "--out", stack);
    assertThat(run.status()).as(run.err()).isEqualTo(Exit.OK);
    assertThat(run.err()).containsPattern("geometry.centre: 50\\.[123]");
    assertThat(run.out()).contains("3 slices", "set aside", "health    ok");
    List<double[]> pages = pages(stack);
    assertThat(pages).hasSize(3);
    IntStream.range(0, 3).forEach(page -> assertIsSlice(pages.get(page), 1 + page, 0.1));
    assertIsSlice(solve(SCAN, "--slices", "6", "--out", "-").w(), 6, 0.1);
    assertThat(solve(SCAN, "--slices", "6", "--set", "geometry.centre=30", "--out", "-").err())
        .contains("wrong-axis");
    assertThat(solve(SCAN, "--slices", "7:9").err()).contains("within 0:8");
    assertThat(solve(SCAN, "--out", dir.resolve("volume.png")).err()).contains("must end in .tif");
  }

  @Test
  void aVolumesSlicesAreFeedsOfTheirOwnAndABadProjectionIsOneReject() throws IOException {
    Path config = dir.resolve("job.yaml");
    assertThat(Run.of("init", SCAN, "--slices", "2:4", "--out", config).status())
        .isEqualTo(Exit.OK);
    Files.writeString(config, Files.readString(config) + "\nflink: {parallelism.default: 2}\n");
    Path bad =
        Files.writeString(
            dir.resolve("scan.jsonl"),
            "{\"angle\":1,\"y\":[[1,2],[1,2],[1,2]]}\n{\"angle\":1,\"y\":[1,2]}\n{\"stddev\":0.02}\n");
    Run run = Run.of("replay", "--config", config, SCAN, bad);
    assertThat(run.err().lines().filter(line -> line.contains("\"reason\"")))
        .hasSize(2)
        .allMatch(reject -> reject.contains("send a list of 2 detector rows"));
    for (int slice = 0; slice < 2; slice++) {
      String feed = "scan#slice-" + slice + "-of-2";
      List<JsonNode> own =
          run.json().stream().filter(each -> each.get("feed").asText().equals(feed)).toList();
      assertThat(own).hasSize(15);
      assertThat(own.get(0).at("/health/status").asText()).isEqualTo("too-few-rows");
      assertThat(own.get(14).at("/health/status").asText()).isEqualTo("ok");
      assertIsSlice(
          new ObjectMapper().treeToValue(own.get(14).get("w"), double[].class), 2 + slice, 0.12);
    }
  }

  /** What a disc of radius 6 and attenuation 0.1, at (4, 3), lets through of 20,000 counts. */
  private static double counts(int view, int bin) {
    double a = Math.toRadians(6 * view);
    double miss = bin - (BINS - 1) / 2.0 - 4 * Math.cos(a) - 3 * Math.sin(a);
    return 20_000 * Math.exp(-0.2 * Math.sqrt(Math.max(0, 36 - miss * miss)));
  }

  private static void assertIsTheDisc(double[] w) {
    assertThat(w[12 * BINS + 19]).isBetween(0.09, 0.11);
    assertThat(w[24 * BINS + 8]).isBetween(0.0, 0.005);
  }

  private static void frame(Path file, int bins, IntToDoubleFunction counts) throws IOException {
    var image = new BufferedImage(bins, 2, BufferedImage.TYPE_USHORT_GRAY);
    image
        .getRaster()
        .setPixels(
            0,
            0,
            bins,
            2,
            IntStream.range(0, 2 * bins)
                .mapToDouble(i -> 500 + counts.applyAsDouble(i % bins))
                .toArray());
    Files.createDirectories(file.getParent());
    ImageIO.write(image, "tiff", file.toFile());
  }

  @Test
  void aFolderOfTiffsIsReadInTheOrderOfItsNumbers() throws IOException {
    Path folder = dir.resolve("flatfish");
    Path stack = dir.resolve("volume.tiff");
    for (int view = 0; view < 30; view++) {
      int number = view;
      frame(folder.resolve("view_" + view + ".tif"), BINS, bin -> counts(number, bin));
    }
    assertThat(solve(folder).err()).contains("need their angles");
    assertThat(solve(folder, "--angles", "0:180").err()).contains("has no flat frame");
    frame(folder.resolve("flat/1.tif"), BINS, bin -> 20_000);
    frame(folder.resolve("di000000.tif"), BINS, bin -> 0);
    Files.write(
        folder.resolve("angles.txt"),
        IntStream.range(0, 30).mapToObj(view -> "" + 6 * view).toList());
    Run run = solve(folder, "--out", stack);
    assertThat(run.err()).contains("30 projections, 1 flat and 1 dark");
    assertThat(pages(stack)).hasSize(2).allSatisfy(ImagingFilesTest::assertIsTheDisc);
    frame(folder.resolve("flat/2.tif"), BINS + 1, bin -> 20_000);
    assertThat(solve(folder, "--out", stack).err()).contains("2.tif", "has 2 x 33 pixels");
  }

  @Test
  void aSinogramInRawCountsIsRecognized() throws IOException {
    Path csv =
        Files.write(
            dir.resolve("scan.csv"),
            IntStream.range(0, 30)
                .mapToObj(
                    view ->
                        IntStream.range(0, BINS)
                            .mapToObj(bin -> "" + counts(view, bin))
                            .collect(Collectors.joining(",")))
                .toList());
    Run run = solve(csv, "--angles", "0:180", "--out", "-");
    assertThat(run.err()).contains("read as raw counts");
    assertIsTheDisc(run.w());
  }

  @Test
  void kSpaceFromSeveralCoilsGivesTheImagesMagnitude() throws IOException {
    Run run = solve("examples/data/coils.cfl", "--out", "-");
    assertThat(run.err()).contains("coils: 4", "shape: [64, 48]");
    var truth = new double[64 * 48];
    for (int i = 0; i < truth.length; i++) {
      int row = i / 48;
      double x = (i % 48 - 24) / 24.0;
      double y = (row - 32) / 32.0;
      truth[i] =
          (Math.hypot(x, y) < 0.85 ? 1 : 0)
              - (Math.hypot(x, y - 0.3) < 0.3 ? 0.5 : 0)
              + (Math.hypot(x + 0.3, y + 0.35) < 0.15 ? 0.5 : 0);
    }
    assertThat(Vectors.distance(run.w(), truth) / Vectors.norm(truth)).isLessThan(0.04);
  }

  @Test
  void badKSpaceIsRefusedWithWhatToSend() throws IOException {
    Path cfl = Files.write(dir.resolve("k.cfl"), new byte[100]);
    assertThat(solve(cfl).err()).contains("k.hdr", "no such file");
    Files.writeString(dir.resolve("k.hdr"), "# Dimensions\n8 8 1 2\n");
    assertThat(solve(cfl).err()).contains("is not the 1024 bytes");
    Files.writeString(dir.resolve("k.hdr"), "# Dimensions\n2 2 2 2\n");
    Files.write(cfl, new byte[128]);
    assertThat(solve(dir.resolve("k.hdr")).err()).contains("one Cartesian slice");
    Path csv =
        Files.writeString(
            dir.resolve("k.csv"), "row,col,re0,im0,re1,im1\n8,8,1,2,3,4\n15,15,1,0,0,1\n");
    Run run = solve(csv, "--out", "-");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err())
        .contains("at row 8 and column 8", "need a calibration region", "send every frequency");
    assertThat(solve(csv, "--set", "coils=3", "--out", "-").err())
        .contains("send 3, or give the feed coils: 2");
  }
}
