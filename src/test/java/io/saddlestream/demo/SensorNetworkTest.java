package io.saddlestream.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Rig;
import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SensorNetworkTest {
  @Test
  void theFailingSensorIsNamedWhileItFailsAndNoOther() throws IOException {
    FeedSettings settings =
        SettingsReader.read(Path.of("examples/demo.yaml")).feed("sensor-network").orElseThrow();
    var network = new SensorNetwork(settings.model().shape(), 65_000);
    var feed = new SimulatedFeed("a", network, SimulatedFeed.Report.EACH_MESSAGE);
    var rig = new Rig(settings);
    for (long now = 60_000; now < 132_000; now += 1000) {
      feed.until(now).forEach(rig::send);
    }
    for (Estimate estimate : rig.estimates) {
      List<Integer> named =
          estimate.solution().health().suspects().stream().map(Suspect::index).toList();
      if (network.fails(estimate.time()) && network.fails(estimate.time() - 5000)) {
        assertThat(named).as("at %d", estimate.time()).containsExactly(SensorNetwork.FAILING);
      } else if (!network.fails(estimate.time()) && !network.fails(estimate.time() - 6000)) {
        assertThat(named).as("at %d", estimate.time()).isEmpty();
      }
    }
  }

  @Test
  void aSensorThatAVisitorBreaksAtOnceIsNamed() throws IOException {
    FeedSettings settings =
        SettingsReader.read(Path.of("examples/demo.yaml")).feed("sensor-network").orElseThrow();
    var feed =
        new SimulatedFeed(
            "a",
            new SensorNetwork(settings.model().shape(), Long.MAX_VALUE),
            SimulatedFeed.Report.EACH_MESSAGE);
    var rig = new Rig(settings);
    for (long now = 60_000; now < 90_000; now += 1000) {
      feed.breakSensor(now < 61_000 ? -1 : 20);
      feed.until(now).forEach(rig::send);
    }
    assertThat(rig.estimates)
        .filteredOn(estimate -> estimate.time() > 67_000)
        .isNotEmpty()
        .allSatisfy(
            estimate -> {
              assertThat(estimate.solution().health().suspects())
                  .extracting(Suspect::index, Suspect::fault)
                  .containsExactly(tuple(20, Suspect.Fault.OFFSET));
              double[] miss = feed.truth(estimate);
              Vectors.addScaled(miss, -1, estimate.solution().w());
              assertThat(Vectors.norm(Arrays.copyOfRange(miss, 20 * 192, 21 * 192)))
                  .isLessThan(0.3 * Math.sqrt(192));
            });
  }
}
