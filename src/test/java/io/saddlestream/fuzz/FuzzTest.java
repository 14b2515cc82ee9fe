package io.saddlestream.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs Jazzer on each decoder under a small heap. {@code -Dfuzz.runs=N} and {@code -Dfuzz.seed=N}
 * look further; an input that fails is saved under target/, and belongs in {@link DecoderTest}.
 */
@Tag("slow")
class FuzzTest {
  /** Jazzer scans every class on its path, which for Flink and Kafka would take minutes. */
  private static String classPath() {
    String needed =
        "jazzer|jackson-core|snakeyaml|fastcsv|picocli|ejml|JTransforms|JLargeArrays|commons-|icu4j|twelvemonkeys";
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> !entry.endsWith(".jar") || entry.matches(".*(" + needed + ").*"))
        .collect(Collectors.joining(File.pathSeparator));
  }

  @ParameterizedTest
  @EnumSource
  void noInputCrashesOrHangsADecoder(Decoder decoder, @TempDir Path dir) throws Exception {
    Path corpus = Files.createDirectory(dir.resolve("corpus"));
    List<byte[]> seeds = decoder.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    Path log = dir.resolve("log");
    // libFuzzer limits its peak memory, and a process that the JVM spawns inherits the JVM's peak.
    // One that a shell forks starts from nothing.
    Process jazzer =
        new ProcessBuilder(
                "sh",
                "-c",
                "\"$@\"; exit $?",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:-OmitStackTraceInFastThrow",
                "-Djava.awt.headless=true",
                "-Ddecoder=" + decoder,
                "-cp",
                classPath(),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Decoder.class.getName(),
                "--instrumentation_includes=io.saddlestream.format.**:io.saddlestream.config.**",
                "--reproducer_path=" + dir,
                "-artifact_prefix=target/fuzz-" + decoder + "-",
                "-runs=" + Long.getLong("fuzz.runs", 10_000),
                "-seed=" + Long.getLong("fuzz.seed", 1),
                "-timeout=60",
                corpus.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int status = jazzer.waitFor();
      String output = new String(Files.readAllBytes(log), UTF_8);
      String finding = output.substring(Math.max(0, output.indexOf("== Java Exception")));
      assertThat(status).as(finding).isZero();
      assertThat(output).contains("DONE");
    } finally {
      jazzer.descendants().forEach(ProcessHandle::destroyForcibly);
      jazzer.destroyForcibly();
    }
  }
}
