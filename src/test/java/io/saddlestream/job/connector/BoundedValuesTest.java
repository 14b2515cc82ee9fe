package io.saddlestream.job.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class BoundedValuesTest {
  @Test
  void aPollEndsAtItsBudgetAndKeepsOnlyTheHeadOfWhatIsTooLong() {
    var values = new BoundedValues(32 << 20);
    ByteBuffer huge = ByteBuffer.allocate(33 << 20);
    assertThat(values.deserialize("t", null, huge)).hasSize(4096);
    assertThat(values.deserialize("t", null, huge.limit(32 << 20))).hasSize(32 << 20);
    assertThatThrownBy(() -> values.deserialize("t", null, huge)).hasMessageContaining("is full");
    values.startPoll();
    assertThat(values.deserialize("t", null, huge.limit(10))).hasSize(10);
  }
}
