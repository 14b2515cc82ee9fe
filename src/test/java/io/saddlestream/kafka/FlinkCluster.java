package io.saddlestream.kafka;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A JobManager and TaskManagers in processes of their own, on loopback. Their class path has what
 * Flink's distribution has, so whatever else the job needs must be in its jar.
 */
final class FlinkCluster implements AutoCloseable {
  private static final String DISTRIBUTION =
      "(flink-(?!connector-kafka|test|.*-tests)|frocksdbjni|log4j-|slf4j-api|kryo|reflectasm|minlog"
          + "|objenesis|javassist|snakeyaml-engine|async-profiler|jsr305|lz4-java|snappy-java"
          + "|commons-(cli|collections-3|compress|io|lang3|math3|text)).*\\.jar";

  static final String LOGGING =
      """
        rootLogger = INFO, out
        appender.out.type = Console
        appender.out.name = out
        appender.out.layout.type = PatternLayout
        appender.out.layout.pattern = %d %p %c{1} %m%n
        """;

  /** One TaskManager, and the port of its reporter. */
  record Worker(Jvm jvm, int metricsPort) {}

  final List<Worker> workers = new ArrayList<>();
  private final List<Jvm> processes = new ArrayList<>();
  private final Path dir;
  private final Map<String, String> environment;
  private final int restPort = Ports.free(0, "a test");

  private Jvm manager;

  /** With further lines for Flink's configuration. */
  FlinkCluster(Path dir, Map<String, String> environment, String options) throws IOException {
    this.dir = Files.createDirectories(dir);
    this.environment = new HashMap<>(environment);
    this.environment.put("FLINK_CONF_DIR", dir.toString());
    Files.writeString(dir.resolve("log4j2.properties"), LOGGING);
    Files.writeString(
        dir.resolve("config.yaml"),
        """
        jobmanager.rpc.address: 127.0.0.1
        jobmanager.rpc.port: %d
        jobmanager.bind-host: 127.0.0.1
        rest.address: 127.0.0.1
        rest.bind-address: 127.0.0.1
        rest.port: %d
        taskmanager.host: 127.0.0.1
        taskmanager.bind-host: 127.0.0.1
        taskmanager.cpu.cores: 1
        taskmanager.memory.task.heap.size: 256m
        taskmanager.memory.task.off-heap.size: 0m
        taskmanager.memory.framework.heap.size: 128m
        taskmanager.memory.framework.off-heap.size: 128m
        taskmanager.memory.managed.size: 64m
        taskmanager.memory.network.min: 32m
        taskmanager.memory.network.max: 32m
        taskmanager.memory.jvm-metaspace.size: 256m
        taskmanager.memory.jvm-overhead.min: 192m
        taskmanager.memory.jvm-overhead.max: 192m
        heartbeat.interval: 1s
        heartbeat.timeout: 30s
        pekko.ask.timeout: 1min
        io.tmp.dirs: %s
        """
                .formatted(Ports.free(0, "a test"), restPort, Files.createTempDirectory(dir, "tmp"))
            + options);
    startManager();
  }

  /** Kills the JobManager and starts another. */
  void replaceManager() throws IOException {
    manager.close();
    startManager();
  }

  /** Kills a TaskManager and starts another. */
  void replace(Worker worker) throws IOException {
    worker.jvm().close();
    workers.remove(worker);
    addWorker();
  }

  private void startManager() throws IOException {
    manager = start("runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", dir);
  }

  Worker addWorker() throws IOException {
    int port = Ports.free(0, "a test");
    Jvm jvm =
        start(
            "runtime.taskexecutor.TaskManagerRunner",
            "--configDir",
            dir,
            "-Dmetrics.reporter.prom.factory.class="
                + "org.apache.flink.metrics.prometheus.PrometheusReporterFactory",
            "-Dmetrics.reporter.prom.port=" + port);
    var worker = new Worker(jvm, port);
    workers.add(worker);
    return worker;
  }

  void awaitWorkers() {
    await()
        .atMost(Client.PATIENCE)
        .ignoreExceptions()
        .until(() -> rest("/overview").get("taskmanagers").asInt() >= workers.size());
  }

  /** Submits a job, and returns its id. */
  String submit(Object... arguments) throws IOException, InterruptedException {
    Object[] command = Stream.concat(Stream.of("run", "-d"), Stream.of(arguments)).toArray();
    return find("submitted with JobID (\\w+)", flink(command));
  }

  /** Stops a job, and returns its savepoint. */
  String stop(String job) throws IOException, InterruptedException {
    return find(
        "Path: (file:\\S+)", flink("stop", "--savepointPath", dir.resolve("saved").toUri(), job));
  }

  static String find(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as("%s in %s", pattern, text).isTrue();
    return matcher.group(1);
  }

  /** Runs Flink's own command line, and returns what it printed. */
  String flink(Object... arguments) throws IOException, InterruptedException {
    return start("client.cli.CliFrontend", arguments).success();
  }

  JsonNode rest(String path) throws IOException {
    return new ObjectMapper().readTree(Scrape.get(restPort, path));
  }

  /** The logs of all processes. */
  String logs() throws IOException {
    var text = new StringBuilder();
    for (Jvm process : processes) {
      text.append(process.output());
    }
    return text.toString();
  }

  private Jvm start(String entry, Object... arguments) throws IOException {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> new File(jar).getName().matches(DISTRIBUTION))
            .collect(joining(File.pathSeparator));
    var command = new ArrayList<Object>();
    command.addAll(
        List.of(
            "-Xmx512m",
            "-XX:+UseSerialGC",
            "--add-modules=jdk.incubator.vector",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "-Dlog4j.configurationFile=" + dir.resolve("log4j2.properties"),
            "-cp",
            classPath,
            "org.apache.flink." + entry));
    command.addAll(List.of(arguments));
    Jvm jvm = Jvm.start(dir.resolve(processes.size() + ".log"), environment, command);
    processes.add(jvm);
    return jvm;
  }

  @Override
  public void close() {
    processes.forEach(Jvm::close);
  }
}
