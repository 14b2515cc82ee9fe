package io.saddlestream.kafka;

import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.Property;

/** Collects what the product logs in this JVM. */
final class Log extends AbstractAppender implements AutoCloseable {
  final List<String> lines = new CopyOnWriteArrayList<>();
  private final Logger product = (Logger) LogManager.getLogger("io.saddlestream");

  Log() {
    super("test", null, null, true, Property.EMPTY_ARRAY);
    start();
    product.addAppender(this);
    Configurator.setLevel(product.getName(), Level.WARN);
  }

  void awaitLine(String text) {
    await(text).atMost(Client.PATIENCE).until(() -> lines.toString().contains(text));
  }

  @Override
  public void append(LogEvent event) {
    lines.add(event.getMessage().getFormattedMessage());
  }

  @Override
  public void close() {
    product.removeAppender(this);
  }
}
