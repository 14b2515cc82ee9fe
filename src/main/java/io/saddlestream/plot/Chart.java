package io.saddlestream.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.Range;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** One panel of curves. A point that has no place on its axes, such as NaN, is left out. */
public final class Chart {
  /** How a curve is drawn. */
  public enum Style {
    LINE,
    DASHED,
    POINTS
  }

  private record Curve(String name, Style style, int colour, double[] xs, double[] ys) {}

  private record Mark(String label, double at, boolean vertical) {}

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final int[] PALETTE = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000
  };

  private static final Color GRID = new Color(0xE4E4E4);
  private static final Color INK = new Color(0x333333);

  private final String title;
  private final Axis x;
  private final Axis y;
  private final List<Curve> curves = new ArrayList<>();
  private final List<Mark> marks = new ArrayList<>();
  private int colours;

  public Chart(String title, Axis x, Axis y) {
    this.title = title;
    this.x = x;
    this.y = y;
  }

  /** Adds a curve in the next colour. An empty name stays out of the legend. */
  public Chart add(String name, Style style, double[] xs, double[] ys) {
    colours++;
    return alike(name, style, xs, ys);
  }

  /** Adds a curve in the colour of the last one. */
  public Chart alike(String name, Style style, double[] xs, double[] ys) {
    if (xs.length != ys.length) {
      throw new IllegalArgumentException(xs.length + " values of x for " + ys.length + " of y");
    }
    curves.add(new Curve(name, style, Math.floorMod(colours - 1, PALETTE.length), xs, ys));
    return this;
  }

  /** Adds a labelled vertical line. */
  public Chart markX(String label, double at) {
    if (x.holds(at)) {
      marks.add(new Mark(label, at, true));
    }
    return this;
  }

  /** Adds a labelled horizontal line. */
  public Chart markY(String label, double at) {
    if (y.holds(at)) {
      marks.add(new Mark(label, at, false));
    }
    return this;
  }

  JFreeChart draw() {
    var data = new XYSeriesCollection();
    var renderer = new XYLineAndShapeRenderer();
    // As one path, so that dashes run on through closely spaced points.
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setLegendItemLabelGenerator((dataset, i) -> curves.get(i).name());
    for (Curve curve : curves) {
      int i = data.getSeriesCount();
      XYSeries series = series(i, curve);
      boolean points = curve.style() == Style.POINTS || series.getItemCount() == 1;
      data.addSeries(series);
      renderer.setSeriesPaint(i, new Color(PALETTE[curve.colour()]));
      renderer.setSeriesStroke(i, curve.style() == Style.DASHED ? dashes() : new BasicStroke(2));
      renderer.setSeriesShape(i, new Ellipse2D.Double(-4, -4, 8, 8));
      renderer.setSeriesLinesVisible(i, !points);
      renderer.setSeriesShapesVisible(i, points);
      renderer.setSeriesVisibleInLegend(i, !curve.name().isEmpty());
    }
    var plot = new XYPlot(data, axis(x), axis(y), renderer);
    plot.setOutlineVisible(false);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(new BasicStroke(1));
    plot.setRangeGridlineStroke(new BasicStroke(1));
    marks.forEach(mark -> place(mark, plot));
    var chart = new JFreeChart(title, font(16), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(10, 6, 6, 14));
    chart.getLegend().setItemFont(font(13));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 12));
    return chart;
  }

  private XYSeries series(int key, Curve curve) {
    var series = new XYSeries(key, false);
    for (int i = 0; i < curve.xs().length; i++) {
      if (x.holds(curve.xs()[i]) && y.holds(curve.ys()[i])) {
        series.add(curve.xs()[i], curve.ys()[i], false);
      }
    }
    return series;
  }

  private void place(Mark mark, XYPlot plot) {
    var marker = new ValueMarker(mark.at(), INK, dashes());
    marker.setLabel(mark.label());
    marker.setLabelFont(font(13));
    marker.setLabelBackgroundColor(Color.WHITE);
    marker.setLabelOffset(new RectangleInsets(5, 5, 5, 5));
    ValueAxis axis = mark.vertical() ? plot.getDomainAxis() : plot.getRangeAxis();
    boolean logarithmic = (mark.vertical() ? x : y).logarithmic();
    Range range = axis.getRange();
    if (!range.contains(mark.at())) {
      range = Range.expandToInclude(range, mark.at());
      axis.setRange(
          logarithmic
              ? new Range(range.getLowerBound() / 1.1, range.getUpperBound() * 1.1)
              : Range.expand(range, 0.05, 0.05));
    }
    if (mark.vertical()) {
      // The label goes on the side that has more room.
      boolean left =
          mark.at()
              > (logarithmic
                  ? Math.sqrt(range.getLowerBound() * range.getUpperBound())
                  : range.getCentralValue());
      marker.setLabelAnchor(left ? RectangleAnchor.TOP_LEFT : RectangleAnchor.TOP_RIGHT);
      marker.setLabelTextAnchor(left ? TextAnchor.TOP_RIGHT : TextAnchor.TOP_LEFT);
      plot.addDomainMarker(marker);
    } else {
      marker.setLabelAnchor(RectangleAnchor.TOP_LEFT);
      marker.setLabelTextAnchor(TextAnchor.BOTTOM_LEFT);
      plot.addRangeMarker(marker);
    }
  }

  private static ValueAxis axis(Axis axis) {
    ValueAxis drawn;
    if (axis.logarithmic()) {
      drawn = new DecadeAxis(axis.label());
    } else if (!axis.names().isEmpty()) {
      var named = new SymbolAxis(axis.label(), axis.names().toArray(String[]::new));
      named.setGridBandsVisible(false);
      named.setInverted(true);
      drawn = named;
    } else {
      var linear = new NumberAxis(axis.label());
      linear.setAutoRangeIncludesZero(false);
      drawn = linear;
    }
    drawn.setLabelFont(font(14));
    drawn.setTickLabelFont(font(12));
    drawn.setTickLabelPaint(INK);
    return drawn;
  }

  private static Stroke dashes() {
    return new BasicStroke(
        1.3f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);
  }

  private static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }
}
