package io.saddlestream.config;

import java.util.Map;

/** A commented configuration to start from. */
public final class Starter {
  private static final String HEAD =
      """
      # Saddlestream's configuration. Every key is described in docs/configuration.md.

      kafka:
        bootstrap: 127.0.0.1:9092
        # properties:                   # for SASL and TLS; ${VAR} reads the environment
        #   security.protocol: SASL_SSL

      state:
        dir: ./state                    # checkpoints, from which `run` resumes

      metrics:
        host: 127.0.0.1                 # 0.0.0.0 lets other machines scrape them

      """;

  private Starter() {}

  /**
   * The text for these feeds, by their names or patterns.
   *
   * @param messages the keys of that section
   * @throws ConfigException if their keys do not make a configuration
   */
  public static String yaml(Map<String, FeedKeys> feeds, Map<String, String> messages) {
    var yaml = new StringBuilder(HEAD);
    if (!messages.isEmpty()) {
      yaml.append(
          "messages:                         # the topic carries records like the sample's\n");
      messages.forEach(
          (key, value) -> yaml.append("  " + key + ": " + FeedKeys.text(value) + "\n"));
    }
    yaml.append(
        "feeds:                            # the first entry that matches a feed's name applies\n");
    feeds.forEach(
        (match, keys) -> {
          // Checked on its own first, so that an error names no line of a file that nobody has
          // seen.
          keys.model();
          yaml.append("  - match: ").append(FeedKeys.quoted(match)).append('\n');
          keys.lines().forEach(line -> yaml.append("    ").append(line).append('\n'));
          if (!keys.has("stop")) {
            yaml.append(
                "    # stop: {rule: auto}          # by the noise level, or else by validation\n");
          }
        });
    SettingsReader.parse(yaml.toString());
    return yaml.toString();
  }
}
