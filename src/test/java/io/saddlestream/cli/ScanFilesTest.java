package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.format.file.HeapLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of {@code scans/make.py}, each of which holds the same disc or the same square. */
class ScanFilesTest {
  private static final String FOLDER = "src/test/resources/io/saddlestream/cli/scans/";

  @TempDir Path dir;

  private static Run solve(String arguments, Object... more) {
    return Run.of(
        Stream.of(
                Stream.of("solve", "--plot", "none", "--out", "-"),
                Stream.of((FOLDER + arguments.replace("@", FOLDER)).split(" ")),
                Stream.of(more))
            .flatMap(each -> each)
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "scan.nxs --slices 1, 0.2",
    "linked.h5 --slices 0, 0.1",
    "stack.npy --angles 0:180 --slices 1, 0.1",
    "stack.tif --angles 0:180 --slices 1, 0.1",
    "arrays.npz --slices 0, 0.1",
    "turned.npy --angles 0:180, 0.1",
    "sinogram.mat --angles phi, 0.1",
    "sinogram.mat --angles phi --set geometry.bin-width=0.25, 0.4"
  })
  void aScanIsReadAsItsInstrumentSavedIt(String arguments, double attenuation) throws IOException {
    Run run = solve(arguments);
    assertThat(run.status()).as(run.err()).isEqualTo(Exit.OK);
    assertThat(run.w()).hasSize(32 * 32);
    assertThat(run.w()[12 * 32 + 19]).isCloseTo(attenuation, withinPercentage(10));
    assertThat(run.w()[24 * 32 + 8]).isBetween(0.0, 0.05 * attenuation);
  }

  @Test
  void aPreviewEndsAsTheEstimate() throws IOException {
    Path preview = dir.resolve("preview.png");
    Path png = dir.resolve("slice.png");
    assertThat(solve("scan.nxs --slices 1 --out", png, "--preview", preview).status())
        .isEqualTo(Exit.OK);
    assertThat(preview).hasSameBinaryContentAs(png);
  }

  @Test
  void aProblemThatCannotFitIsRefusedBeforeItIsSolved() {
    assertThatThrownBy(() -> HeapLimit.check("scan.h5", 1e12))
        .hasMessageStartingWith("scan.h5: the problem needs at least 953674 MiB")
        .hasMessageEndingWith("JAVA_OPTS=-Xmx1863g");
  }

  @Test
  void aTiffHasThePixelSize() throws IOException {
    Path tiff = dir.resolve("slice.tif");
    assertThat(solve("scan.nxs --slices 1 --out", tiff).status()).isEqualTo(Exit.OK);
    var readers = ImageIO.getImageReadersByFormatName("tiff");
    var reader =
        Stream.generate(readers::next)
            .filter(each -> each.getClass().getModule().isNamed())
            .findFirst()
            .orElseThrow();
    try (var in = ImageIO.createImageInputStream(tiff.toFile())) {
      reader.setInput(in);
      TIFFDirectory tags = TIFFDirectory.createFromMetadata(reader.getImageMetadata(0));
      assertThat(tags.getTIFFField(BaselineTIFFTagSet.TAG_RESOLUTION_UNIT).getAsInt(0))
          .isEqualTo(BaselineTIFFTagSet.RESOLUTION_UNIT_CENTIMETER);
      assertThat(tags.getTIFFField(BaselineTIFFTagSet.TAG_X_RESOLUTION).getAsDouble(0))
          .isEqualTo(20);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"corner.npy", "coils.mat", "radial.cfl --trajectory @spokes.cfl"})
  void kSpaceGivesTheSquareWhereItWas(String arguments) throws IOException {
    Run run = solve(arguments, "--stddev", 0.01);
    assertThat(run.status()).as(run.err()).isEqualTo(Exit.OK);
    double[] truth =
        IntStream.range(0, 24 * 24)
            .mapToDouble(i -> i / 24 >= 6 && i / 24 < 12 && i % 24 >= 10 && i % 24 < 18 ? 1 : 0)
            .toArray();
    assertThat(run.w()).containsExactly(truth, within(0.15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "radial.cfl | give their --trajectory",
        "turned.npy --trajectory @spokes.cfl | holds no complex k-space",
        "corner.npy --trajectory @spokes.cfl | for each of 24 x 24 samples",
        "cone.nxs | cone beams are not supported",
        "turned.npy --angles 0:180 --set geometry.beam=cone | cone beams are not supported",
        "stray.nxs | not in the same folder",
        "keyed.h5 | has an image_key",
        "stack.npy | give --angles",
        "turned.npy --as image --set fit=phase-retrieval | phase retrieval is not supported"
      })
  void whatIsUnclearIsRefusedWithItsCause(String arguments, String cause) {
    Run run = solve(arguments);
    assertThat(run.status()).isNotEqualTo(Exit.OK);
    assertThat(run.err()).contains(cause);
  }

  @Test
  void aKernelOfAnyScaleAndOfEvenSidesIsReadFromAFile() throws IOException {
    // Each pixel is the mean of itself and the one to its right, of a step from 0 to 1.
    Path psf = Files.writeString(dir.resolve("psf.csv"), "0.0,0.0\n50.0,50.0\n");
    Path blurred = Files.writeString(dir.resolve("blurred.csv"), "0,0,0,0.5,1,1,1,1\n".repeat(8));
    Run run =
        Run.of("solve", blurred, "--psf", psf, "--stddev", 0.001, "--plot", "none", "--out", "-");
    assertThat(Arrays.copyOf(run.w(), 8))
        .containsExactly(new double[] {0, 0, 0, 0, 1, 1, 1, 1}, within(0.03));
  }
}
