package io.saddlestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * Flink's own distribution in application mode, laid out as the image is, with each pod as a
 * process on loopback.
 */
final class ApplicationCluster implements AutoCloseable {
  /** A JobManager and its REST port, or a TaskManager and the port of its reporter. */
  record Pod(Jvm jvm, int port) {}

  private static final String OPENS =
      "--add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED";

  private final List<Jvm> processes = new ArrayList<>();
  private final Path home;
  private final Map<String, String> environment = new HashMap<>();

  ApplicationCluster(
      Path home, Path distribution, Map<String, String> options, Map<String, String> secrets)
      throws IOException {
    this.home = home;
    String dockerfile = Files.readString(Path.of("docker/Dockerfile"));
    Path jar =
        home.resolve(FlinkCluster.find("saddlestream-job.jar /opt/flink/(\\S+)", dockerfile));
    Files.createDirectories(jar.getParent());
    Files.copy(Path.of("target/saddlestream-job.jar"), jar);
    Files.createSymbolicLink(home.resolve("lib"), distribution.resolve("lib"));
    Files.createSymbolicLink(home.resolve("bin"), distribution.resolve("bin"));
    FileUtils.copyDirectory(
        distribution.resolve("plugins/metrics-prometheus").toFile(),
        home.resolve("plugins/metrics-prometheus").toFile());
    Path conf = Files.createDirectories(home.resolve("conf"));
    var all = new HashMap<>(options);
    List.of(
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "rest.address",
            "rest.bind-address",
            "taskmanager.host",
            "taskmanager.bind-host")
        .forEach(key -> all.put(key, "127.0.0.1"));
    // All pods share one machine.
    List.of("pekko.ask.timeout", "pekko.startup-timeout", "pekko.tcp.timeout")
        .forEach(key -> all.put(key, "2 min"));
    all.put("io.tmp.dirs", Files.createDirectories(home.resolve("tmp")).toString());
    new YAMLMapper().writeValue(conf.resolve("config.yaml").toFile(), all);
    Files.writeString(conf.resolve("log4j2.properties"), FlinkCluster.LOGGING);
    environment.putAll(secrets);
    environment.put(
        "JDK_JAVA_OPTIONS", FlinkCluster.find("ENV JDK_JAVA_OPTIONS=(\\S+)", dockerfile));
    environment.put("FLINK_HOME", home.toString());
    List.of("conf", "lib", "plugins")
        .forEach(
            part ->
                environment.put(
                    "FLINK_" + part.toUpperCase(Locale.ROOT) + "_DIR",
                    home.resolve(part).toString()));
    List.of("NO_PROXY", "no_proxy").forEach(name -> environment.put(name, "127.0.0.1"));
  }

  Pod addManager(String entryClass, List<String> arguments) throws Exception {
    int port = Ports.free(0, "a test");
    var own =
        new ArrayList<>(
            List.of(
                "-Drest.port=" + port,
                "-Djobmanager.rpc.port=" + Ports.free(0, "a test"),
                "-Dmetrics.reporter.prom.port=" + Ports.free(0, "a test"),
                "--job-classname",
                entryClass));
    own.addAll(arguments);
    return new Pod(
        start("JM", "container.entrypoint.StandaloneApplicationClusterEntryPoint", own), port);
  }

  Pod addWorker() throws Exception {
    int port = Ports.free(0, "a test");
    return new Pod(
        start(
            "TM",
            "runtime.taskexecutor.TaskManagerRunner",
            List.of("-Dmetrics.reporter.prom.port=" + port)),
        port);
  }

  /**
   * As Flink's scripts do, which ask it for the JVM's limits and for its own sizes. Only a worker
   * needs C2, for its kernel.
   */
  private Jvm start(String role, String entry, List<String> arguments) throws Exception {
    List<String> sizes =
        java(List.of(
                "-XX:TieredStopAtLevel=1",
                "-cp",
                "bin/*:lib/*",
                "org.apache.flink.runtime.util.bash.BashJavaUtils",
                "GET_" + role + "_RESOURCE_PARAMS",
                "--configDir",
                "conf"))
            .success()
            .lines()
            .filter(line -> line.startsWith("BASH_JAVA_UTILS_EXEC_RESULT:"))
            .map(line -> line.substring(line.indexOf(':') + 1))
            .toList();
    assertThat(sizes).hasSize(2);
    String command =
        "%s %s -Dlog4j.configurationFile=conf/log4j2.properties -cp lib/* org.apache.flink.%s --configDir conf %s"
            .formatted(
                sizes.get(0)
                    + (role.equals("JM") ? " -XX:TieredStopAtLevel=1" : " -XX:+UseSerialGC"),
                OPENS,
                entry,
                sizes.get(1));
    return java(Stream.concat(Stream.of(command.split(" +")), arguments.stream()).toList());
  }

  private Jvm java(List<String> command) throws IOException {
    Jvm jvm = Jvm.start(home.resolve(processes.size() + ".log"), environment, command);
    processes.add(jvm);
    return jvm;
  }

  String logs() throws IOException {
    var text = new StringBuilder();
    for (Jvm process : processes) {
      text.append(process.output());
    }
    return text.toString();
  }

  @Override
  public void close() {
    processes.forEach(Jvm::close);
  }
}
