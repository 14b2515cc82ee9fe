package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A message's {@code counts}, {@code dark} or {@code flat}. Beside y these are the sender's own
 * fields, so a fault in one counts only once it is asked for.
 */
final class DetectorFields {
  private @Nullable Exposure exposure;
  private @Nullable Numbers frame;
  private @Nullable BadRecordException fault;

  /** Takes the value at which the parser stands if it is such a frame, or else passes over it. */
  void read(String key, JsonParser json) throws IOException {
    for (Exposure each : Exposure.values()) {
      if (json.currentToken().isStructStart() && each.label().equals(key)) {
        read(each, json);
        return;
      }
    }
    json.skipChildren();
  }

  private void read(Exposure kind, JsonParser json) throws IOException {
    if (exposure != null) {
      fault =
          new BadRecordException(exposure.label() + " and " + kind.label() + " exclude each other");
    }
    exposure = kind;
    JsonStreamContext message = json.getParsingContext().getParent();
    try {
      frame = Numbers.read(kind.label(), json, 256);
    } catch (BadRecordException e) {
      fault = e;
      while (json.getParsingContext() != message) {
        json.nextToken();
      }
    }
  }

  boolean present() {
    return exposure != null;
  }

  Numbers frame() throws BadRecordException {
    if (fault != null) {
      throw fault;
    }
    return Objects.requireNonNull(frame);
  }

  /** With the message's angle, which a dark or a flat frame may have and does not need. */
  Design design(@Nullable Numbers angle) throws BadRecordException {
    if (exposure != Exposure.COUNTS) {
      return exposure == Exposure.DARK ? Design.Counts.DARK : Design.Counts.FLAT;
    }
    if (angle == null) {
      throw new BadRecordException("counts needs an angle beside it");
    }
    return Design.Counts.at(angle.scalar());
  }
}
