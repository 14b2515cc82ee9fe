package io.saddlestream.job;

import io.prometheus.client.CollectorRegistry;
import io.prometheus.client.exporter.HTTPServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.util.Properties;
import org.apache.flink.metrics.prometheus.AbstractPrometheusReporter;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** Flink's Prometheus reporter on one address. Its own listens on every interface. */
public final class BoundReporter extends AbstractPrometheusReporter {
  private final HTTPServer server;

  private BoundReporter(InetSocketAddress address)
      throws IOException, ReflectiveOperationException {
    // Flink means this class to be extended, and yet shows its registry to its own package alone.
    Field registry = AbstractPrometheusReporter.class.getDeclaredField("registry");
    registry.setAccessible(true);
    server = new HTTPServer(address, (CollectorRegistry) registry.get(this));
  }

  @Override
  public void close() {
    server.stop();
    super.close();
  }

  /** Takes the options {@code host} and {@code port}. */
  public static final class Factory implements MetricReporterFactory {
    @Override
    public MetricReporter createMetricReporter(Properties options) {
      int port = Integer.parseInt(String.valueOf(options.get("port")));
      try {
        return new BoundReporter(new InetSocketAddress(String.valueOf(options.get("host")), port));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Flink's Prometheus reporter has changed", e);
      }
    }
  }
}
