package io.saddlestream.format;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DatabindException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.saddlestream.feed.PlantModel;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A {@link PlantModel} as JSON, with its components' names in snake case. */
public final class PlantJson {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private PlantJson() {}

  public static String write(PlantModel plant) {
    try {
      return MAPPER.writeValueAsString(plant);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static PlantModel read(String json) throws IOException {
    return MAPPER.readValue(json, PlantModel.class);
  }

  /** The object at whose start the parser stands. */
  static PlantModel read(JsonParser json) throws IOException, BadRecordException {
    try {
      return MAPPER.readValue(json, PlantModel.class);
    } catch (DatabindException e) {
      throw new BadRecordException("plant is not as a soft sensor writes it");
    }
  }
}
