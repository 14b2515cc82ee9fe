package io.saddlestream.bench;

import io.saddlestream.operator.Ffts;
import io.saddlestream.operator.mri.FftWork;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_2D;

/** The FFT that coils go through, against the library's in the same precision. */
final class FftBenchmark implements Benchmark {
  @Override
  public String name() {
    return "fft";
  }

  @Override
  public List<Row> run(Bench bench) {
    return IntStream.of(128, 192, 256).mapToObj(FftBenchmark::row).toList();
  }

  private static Row row(int side) {
    // Keeps the library to one thread.
    var unused = Ffts.fourier(side);
    var library = new FloatFFT_2D(side, side);
    var data = new float[2 * side * side];
    return Row.faster(
        "Complex FFT and back, %d × %<d, in floats".formatted(side),
        Timing.seconds(FftWork.thereAndBack(side)),
        "JTransforms",
        Timing.seconds(
            () -> {
              library.complexForward(data);
              library.complexInverse(data, false);
            }),
        1.5);
  }
}
