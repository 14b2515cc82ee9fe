package io.saddlestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.util.List;

/** The series that a Prometheus reporter on loopback serves now. */
record Scrape(List<String> lines) {
  static final String OURS = "flink_taskmanager_job_task_operator_saddlestream_";

  static Scrape of(int port) throws IOException {
    return new Scrape(get(port, "/metrics").lines().filter(l -> !l.startsWith("#")).toList());
  }

  static String get(int port, String path) throws IOException {
    var url = URI.create("http://127.0.0.1:" + port + path).toURL();
    try (InputStream in = url.openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** The series of one of the job's own metrics. */
  List<String> series(String name) {
    return named(OURS + name);
  }

  double sum(String name) {
    return series(name).stream().mapToDouble(Scrape::value).sum();
  }

  double lag() {
    return named("flink_taskmanager_job_task_operator_pendingRecords").stream()
        .mapToDouble(Scrape::value)
        .sum();
  }

  /** One of the JobManager's metrics of the job. */
  double job(String name) {
    return named("flink_jobmanager_job_" + name).stream()
        .mapToDouble(Scrape::value)
        .findFirst()
        .orElseThrow();
  }

  static double value(String series) {
    return Double.parseDouble(series.substring(series.lastIndexOf(' ') + 1));
  }

  private List<String> named(String name) {
    return lines.stream().filter(line -> line.startsWith(name + "{")).toList();
  }
}
