package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.Equations;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The noise of a matrix of low rank that is seen by cells. The path all but interpolates the
 * readings, and a held-out cell's error is mostly that of filling it in, so neither shows the
 * noise. The residual of a least-squares fit at the estimate's own rank does.
 */
final class LowRankNoise {
  private static final int SWEEPS = 12;
  private static final int MOST_RANK = 16;

  /** The fit may spend this share of the readings. */
  private static final double MOST_FREEDOM = 0.7;

  private LowRankNoise() {}

  /** The squared noise of a reading of weight 1; NaN if the readings are too few to tell. */
  static double of(PosedProblem window, double[] estimate, Shape shape) {
    int height = shape.height();
    int width = shape.width();
    double[] cells = cells(window, shape);
    long count = Arrays.stream(cells).filter(each -> !Double.isNaN(each)).count();
    var svd = DecompositionFactory_DDRM.svd(height, width, true, false, true);
    if (!svd.decompose(DMatrixRMaj.wrap(height, width, estimate.clone()))) {
      return Double.NaN;
    }
    double[] values = svd.getSingularValues();
    DMatrixRMaj vectors = svd.getU(null, false);
    SingularOps_DDRM.descendingOrder(
        vectors, false, values, svd.numberOfSingularValues(), null, false);
    int rank = 0;
    double widest = 1;
    for (int r = 1;
        r < Math.min(svd.numberOfSingularValues(), MOST_RANK + 1)
            && r * (height + width - r) < MOST_FREEDOM * count;
        r++) {
      double gap = values[r - 1] / Math.max(values[r], 0.01 * values[0]);
      if (gap > widest) {
        widest = gap;
        rank = r;
      }
    }
    if (rank == 0) {
      return Double.NaN;
    }
    var left = new double[height][rank];
    var right = new double[width][rank];
    for (int i = 0; i < height; i++) {
      for (int k = 0; k < rank; k++) {
        left[i][k] = vectors.get(i, k);
      }
    }
    double squares = 0;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      regress(cells, left, right, 1, width);
      squares = regress(cells, right, left, width, 1);
    }
    return squares / (count - (double) rank * (height + width - rank));
  }

  /** The weighted readings in their places, with NaN in the gaps. */
  private static double[] cells(PosedProblem window, Shape shape) {
    var places = new double[shape.size()];
    Arrays.setAll(places, cell -> cell);
    Equations equations = window.problem().equations();
    var read = new double[equations.y().length];
    window.x().apply(places, read);
    Arrays.fill(places, Double.NaN);
    for (int i = 0; i < read.length; i++) {
      if (equations.weights()[i] != 0) {
        places[(int) read[i]] = equations.weights()[i] * equations.y()[i];
      }
    }
    return places;
  }

  /** Fits one factor to the cells, given the other, and returns the squared residual. */
  private static double regress(
      double[] cells, double[][] given, double[][] fitted, int fittedStep, int givenStep) {
    int rank = given[0].length;
    double squares = 0;
    for (int f = 0; f < fitted.length; f++) {
      var gram = new double[rank * rank];
      var moment = new double[rank];
      for (int g = 0; g < given.length; g++) {
        double cell = cells[f * fittedStep + g * givenStep];
        if (!Double.isNaN(cell)) {
          squares += cell * cell;
          for (int k = 0; k < rank; k++) {
            moment[k] += cell * given[g][k];
            for (int l = 0; l < rank; l++) {
              gram[k * rank + l] += given[g][k] * given[g][l];
            }
          }
        }
      }
      double ridge = 1e-10 * Vectors.maxAbs(gram) + 1e-200;
      fitted[f] = Symmetric.times(Symmetric.inverse(gram, rank, ridge), moment);
      squares -= Vectors.dot(fitted[f], moment);
    }
    return Math.max(0, squares);
  }
}
