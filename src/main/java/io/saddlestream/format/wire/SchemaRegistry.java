package io.saddlestream.format.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Words;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A registry with Confluent's REST API, which is asked in the background. Only its lasting word
 * that a schema does not exist rejects a record; after any other failure the id stays unknown, and
 * is asked for again. Safe to share between threads.
 */
public final class SchemaRegistry implements Schemas {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int LONGEST_ANSWER = 4 << 20;
  private static final int MOST_KEPT = 10_000;
  private static final int MOST_REQUESTS = 4;
  private static final long RETRY_NANOS = 1_000_000_000;
  private static final long LOG_EVERY_NANOS = 30_000_000_000L;

  private static final int MOST_REFERENCES = 200;

  /** The registry's error code for "Schema not found". */
  private static final String NOT_FOUND = "40403";

  /**
   * The schema after those that it refers to; or none, and why.
   *
   * @param since when the registry first said that it has none
   * @param at when it last answered
   */
  private record Answer(List<String> texts, String refusal, long since, long at) {}

  private final String url;
  private final @Nullable String authorization;
  private final long patienceNanos;
  private final Map<String, Answer> answers = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<String> asked = new HashSet<>();
  private long retryAt = System.nanoTime();
  private long logAt = System.nanoTime();

  /**
   * With a user and a password for basic authentication, unless the user is empty.
   *
   * @param patience how long a schema is waited for that the registry says it has not, since a node
   *     may lag behind its leader
   */
  public SchemaRegistry(String url, String user, String password, Duration patience) {
    patienceNanos = patience.toNanos();
    this.url = url.replaceFirst("/+$", "");
    authorization =
        user.isEmpty()
            ? null
            : "Basic "
                + Base64.getEncoder()
                    .encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public synchronized boolean knows(String id) {
    Answer answer = answers.get(id);
    long now = System.nanoTime();
    boolean due = answer == null || (answer.texts.isEmpty() && now - answer.at > RETRY_NANOS);
    if (due && now - retryAt >= 0 && asked.size() < MOST_REQUESTS && asked.add(id)) {
      var request = new Thread(() -> ask(id), "schema-registry");
      request.setDaemon(true);
      request.start();
    }
    // A refusal counts only if it has lasted, and is still fresh.
    return answer != null
        && (!answer.texts.isEmpty()
            || (answer.at - answer.since >= patienceNanos && now - answer.at < 2 * RETRY_NANOS));
  }

  @Override
  public synchronized List<String> texts(String id) throws BadRecordException {
    Answer answer = answers.get(id);
    if (answer == null) {
      throw new IllegalStateException("the schema " + id + " has not come yet");
    }
    if (answer.texts.isEmpty()) {
      throw new BadRecordException(answer.refusal);
    }
    return answer.texts;
  }

  private void ask(String id) {
    Answer answer = null;
    String failure = "";
    try {
      answer = fetch(id);
    } catch (IOException | RuntimeException e) {
      failure = Words.printable(e.toString());
    }
    answered(id, answer, failure);
  }

  private synchronized void answered(String id, @Nullable Answer answer, String failure) {
    asked.remove(id);
    long now = System.nanoTime();
    if (answer == null) {
      retryAt = now + RETRY_NANOS;
      if (now - logAt >= 0) {
        logAt = now + LOG_EVERY_NANOS;
        LOG.warn(
            "records wait for the schema {}, which the registry does not give: {}", id, failure);
      }
      return;
    }
    answers.merge(
        id,
        answer,
        (first, last) ->
            new Answer(last.texts, last.refusal, Math.min(first.since, last.since), last.at));
    if (answers.size() > MOST_KEPT) {
      answers.remove(answers.keySet().iterator().next());
    }
  }

  private Answer fetch(String id) throws IOException {
    JsonNode found = get((id.length() == 36 ? "/schemas/guids/" : "/schemas/ids/") + id);
    long now = System.nanoTime();
    String type = found.path("schemaType").asText("AVRO");
    if (NOT_FOUND.equals(found.path("error_code").asText())) {
      return new Answer(List.of(), "the registry has no schema with the id " + id, now, now);
    }
    if (!type.equals("AVRO")) {
      return new Answer(
          List.of(),
          "its schema, " + id + ", is " + Words.quote(type) + " and not Avro",
          now - patienceNanos,
          now);
    }
    var texts = new ArrayList<String>();
    gather(found, new HashSet<>(), texts);
    return new Answer(texts, "", now, now);
  }

  /** Adds the schemas that this one refers to, each once, and then itself. */
  private void gather(JsonNode found, Set<String> seen, List<String> texts) throws IOException {
    // A proxy in front of a registry that is down may say 404 too.
    if (!found.path("schema").isTextual()) {
      throw new IOException("an answer without a schema");
    }
    for (JsonNode reference : found.path("references")) {
      String path =
          "/subjects/%s/versions/%d?deleted=true"
              .formatted(
                  URLEncoder.encode(reference.path("subject").asText(), StandardCharsets.UTF_8)
                      .replace("+", "%20"),
                  reference.path("version").asInt());
      if (seen.add(path) && seen.size() <= MOST_REFERENCES) {
        gather(get(path), seen, texts);
      }
    }
    texts.add(found.path("schema").asText());
  }

  private JsonNode get(String path) throws IOException {
    var connection = (HttpURLConnection) URI.create(url + path).toURL().openConnection();
    try {
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      connection.setInstanceFollowRedirects(false);
      connection.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json");
      if (authorization != null) {
        connection.setRequestProperty("Authorization", authorization);
      }
      int status = connection.getResponseCode();
      InputStream body =
          status == HttpURLConnection.HTTP_OK
              ? connection.getInputStream()
              : connection.getErrorStream();
      if (body == null
          || (status != HttpURLConnection.HTTP_OK && status != HttpURLConnection.HTTP_NOT_FOUND)) {
        throw new IOException("HTTP status " + status);
      }
      return new ObjectMapper().readTree(body.readNBytes(LONGEST_ANSWER));
    } finally {
      connection.disconnect();
    }
  }
}
