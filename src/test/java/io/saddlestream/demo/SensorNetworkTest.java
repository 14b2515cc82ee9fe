package io.saddlestream.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Rig;
import io.saddlestream.feed.Suspect;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class SensorNetworkTest {
  @Test
  void theFailingSensorIsNamedWhileItFailsAndNoOther() throws IOException {
    FeedSettings settings =
        SettingsReader.read(Path.of("examples/demo.yaml")).feed("sensor-network").orElseThrow();
    var feed =
        new SimulatedFeed(
            "a", new SensorNetwork(settings.model().shape()), SimulatedFeed.Report.EACH_MESSAGE);
    var rig = new Rig(settings);
    for (long now = 60_000; now < 132_000; now += 1000) {
      feed.until(now).forEach(rig::send);
    }
    for (Estimate estimate : rig.estimates) {
      List<Integer> named =
          estimate.solution().health().suspects().stream().map(Suspect::index).toList();
      if (SensorNetwork.fails(estimate.time()) && SensorNetwork.fails(estimate.time() - 5000)) {
        assertThat(named).as("at %d", estimate.time()).containsExactly(SensorNetwork.FAILING);
      } else if (!SensorNetwork.fails(estimate.time())
          && !SensorNetwork.fails(estimate.time() - 6000)) {
        assertThat(named).as("at %d", estimate.time()).isEmpty();
      }
    }
  }

  @Test
  void aSensorThatAVisitorBreaksIsNamed() throws IOException {
    FeedSettings settings =
        SettingsReader.read(Path.of("examples/demo.yaml")).feed("sensor-network").orElseThrow();
    var feed =
        new SimulatedFeed(
            "a", new SensorNetwork(settings.model().shape()), SimulatedFeed.Report.EACH_MESSAGE);
    var rig = new Rig(settings);
    for (long now = 60_000; now < 96_000; now += 1000) {
      feed.breakSensor(now < 88_000 ? -1 : 20);
      feed.until(now).forEach(rig::send);
    }
    assertThat(rig.estimates.get(rig.estimates.size() - 1).solution().health().suspects())
        .extracting(Suspect::index)
        .containsExactly(20);
  }
}
