package io.saddlestream.format.wire;

import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Json;
import io.saddlestream.format.Words;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A registry with Confluent's REST API, which is asked in the background. Only its word that a
 * schema does not exist rejects a record; after any other failure the id stays unknown, and is
 * asked for again. Safe to share between threads.
 */
public final class SchemaRegistry implements Schemas {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int LONGEST_ANSWER = 4 << 20;
  private static final int MOST_KEPT = 10_000;
  private static final int MOST_REQUESTS = 4;
  private static final long RETRY_NANOS = 1_000_000_000;
  private static final long LOG_EVERY_NANOS = 30_000_000_000L;

  /** A refusal is not kept for long, since a replica may lag behind its leader. */
  private static final long REFUSAL_NANOS = 60_000_000_000L;

  /** The registry's error code for "Schema not found". */
  private static final String NOT_FOUND = "40403";

  /** The schema, or else why there is none. */
  private record Answer(String text, boolean found, long at) {}

  private final String url;
  private final @Nullable String authorization;
  private final Map<Integer, Answer> answers = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<Integer> asked = new HashSet<>();
  private long retryAt = System.nanoTime();
  private long logAt = System.nanoTime();

  /** With a user and a password for basic authentication, unless the user is empty. */
  public SchemaRegistry(String url, String user, String password) {
    this.url = url.replaceFirst("/+$", "");
    authorization =
        user.isEmpty()
            ? null
            : "Basic "
                + Base64.getEncoder()
                    .encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public synchronized boolean knows(int id) {
    Answer answer = answers.get(id);
    long now = System.nanoTime();
    boolean due = answer == null || (!answer.found && now - answer.at > REFUSAL_NANOS);
    if (due && now - retryAt >= 0 && asked.size() < MOST_REQUESTS && asked.add(id)) {
      var request = new Thread(() -> ask(id), "schema-registry");
      request.setDaemon(true);
      request.start();
    }
    return !due;
  }

  @Override
  public synchronized String text(int id) throws BadRecordException {
    Answer answer = answers.get(id);
    if (answer == null) {
      throw new IllegalStateException("the schema " + id + " has not come yet");
    }
    if (!answer.found) {
      throw new BadRecordException(answer.text);
    }
    return answer.text;
  }

  private void ask(int id) {
    Answer answer = null;
    String failure = "";
    try {
      answer = fetch(id);
    } catch (IOException | BadRecordException | RuntimeException e) {
      failure =
          Words.printable(
              e instanceof BadRecordException bad
                  ? "in its answer, " + bad.reason()
                  : e.toString());
    }
    answered(id, answer, failure);
  }

  private synchronized void answered(int id, @Nullable Answer answer, String failure) {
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
    answers.put(id, answer);
    if (answers.size() > MOST_KEPT) {
      answers.remove(answers.keySet().iterator().next());
    }
  }

  private Answer fetch(int id) throws IOException, BadRecordException {
    var connection =
        (HttpURLConnection) URI.create(url + "/schemas/ids/" + id).toURL().openConnection();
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
      var fields = new HashMap<String, String>();
      Json.readObject(
          body.readNBytes(LONGEST_ANSWER),
          (name, json) -> {
            fields.put(name, json.getValueAsString(""));
            json.skipChildren();
          });
      return answer(id, status, fields);
    } finally {
      connection.disconnect();
    }
  }

  private static Answer answer(int id, int status, Map<String, String> fields) throws IOException {
    long now = System.nanoTime();
    String schema = fields.get("schema");
    String type = fields.getOrDefault("schemaType", "AVRO");
    if (NOT_FOUND.equals(fields.get("error_code"))) {
      return new Answer("the registry has no schema with the id " + id, false, now);
    }
    // A proxy in front of a registry that is down may say 404 too.
    if (schema == null) {
      throw new IOException("HTTP status " + status + " without a schema");
    }
    return type.equals("AVRO")
        ? new Answer(schema, true, now)
        : new Answer(
            "its schema, " + id + ", is " + Words.quote(type) + " and not Avro", false, now);
  }
}
