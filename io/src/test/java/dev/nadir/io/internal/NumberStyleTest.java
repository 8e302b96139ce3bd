package dev.nadir.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberStyleTest {
  @Test
  void everyLengthOfNumberIsCorrectlyRounded() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      BigDecimal exact =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(24));
      String text = trial % 2 == 0 ? exact.toPlainString() : exact.toString();
      char[] withComma = text.replace('.', ',').toCharArray();
      assertThat(NumberStyle.plain(text))
          .isEqualTo(Double.parseDouble(text))
          .isEqualTo(NumberStyle.simple(withComma, 0, withComma.length, ','));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "-", ".", "-.", "e", "1e", "1.2.3", "1-2", "--1", "3d", "0x1p3", "1e999", "10²", "1 23"
      })
  void nothingElseIsANumber(String text) {
    assertThat(NumberStyle.inAnyStyle(text)).isFalse();
  }
}
