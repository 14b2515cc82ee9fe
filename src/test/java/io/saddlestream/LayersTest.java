package io.saddlestream;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Solution;
import io.saddlestream.job.CodecSnapshot;
import io.saddlestream.job.state.CodecSerializer;
import io.saddlestream.linalg.Shape;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each package uses only those before it. */
class LayersTest {
  private static final List<String> LAYERS =
      List.of(
          "linalg",
          "operator",
          "regularizer",
          "solver",
          "imaging",
          "feed",
          "format",
          "config",
          "plot",
          "experiment",
          "job",
          "api",
          "kafka",
          "live",
          "demo",
          "cli");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(Shape.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void packagesUseOnlyEarlierLayers() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      forbid(LAYERS.subList(i, i + 1), packages(LAYERS.subList(i + 1, LAYERS.size())));
    }
  }

  /** A window is one sentence: rows, screen, features, engine, diagnosis. */
  @Test
  void theStagesOfAWindowUseOnlyEarlierOnes() {
    List<String> stages =
        Stream.of("rows", "screen", "features", "engine", "diagnosis", "window", "stream")
            .map(stage -> "feed." + stage)
            .toList();
    for (int i = 0; i < stages.size() - 1; i++) {
      forbid(stages.subList(i, i + 1), packages(stages.subList(i + 1, stages.size())));
    }
    noClasses()
        .that()
        .resideInAPackage("io.saddlestream.feed")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(stages))
        .check(PRODUCT);
  }

  @Test
  void enginesKnowNeitherEachOtherNorAnyStatus() {
    slices()
        .matching("io.saddlestream.feed.engine.(*)")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.saddlestream.feed.engine..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Health.class, Solution.class)
        .check(PRODUCT);
  }

  @Test
  void onlyAWindowChoosesAnEngine() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.saddlestream.feed.engine..", "io.saddlestream.feed.window")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.saddlestream.feed.engine.*")
        .check(PRODUCT);
  }

  @Test
  void everyClassIsInALayer() {
    noClasses().should().resideOutsideOfPackages(packages(LAYERS)).check(PRODUCT);
  }

  @Test
  void noPackagesDependOnEachOther() {
    // Savepoints hold the name of the snapshot's class, so it cannot join its serializer.
    slices()
        .matching("io.saddlestream.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(CodecSerializer.class, CodecSnapshot.class)
        .check(PRODUCT);
  }

  @Test
  void noTwoClassesCallEachOther() {
    var calls = new HashSet<List<String>>();
    for (JavaClass each : PRODUCT) {
      each.getCodeUnitAccessesFromSelf()
          .forEach(call -> calls.add(List.of(file(each), file(call.getTargetOwner()))));
    }
    // Flink has a serializer make its snapshot, and the snapshot restore it.
    calls.removeIf(call -> call.get(0).endsWith(".CodecSnapshot"));
    assertThat(calls)
        .filteredOn(
            call ->
                call.get(0).compareTo(call.get(1)) < 0
                    && calls.contains(List.of(call.get(1), call.get(0))))
        .isEmpty();
  }

  private static String file(JavaClass type) {
    return type.getName().split("\\$", 2)[0];
  }

  @Test
  void theMathematicsKnowsNothingOfJson() {
    forbid(LAYERS.subList(0, LAYERS.indexOf("format")), "com.fasterxml..");
  }

  @Test
  void nothingBeforeTheJobKnowsFlinkOrKafka() {
    forbid(LAYERS.subList(0, LAYERS.indexOf("job")), "org.apache.flink..", "org.apache.kafka..");
  }

  private static void forbid(List<String> layers, String... forbidden) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(layers))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(forbidden)
        .allowEmptyShould(true)
        .check(PRODUCT);
  }

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "io.saddlestream." + layer + "..").toArray(String[]::new);
  }
}
