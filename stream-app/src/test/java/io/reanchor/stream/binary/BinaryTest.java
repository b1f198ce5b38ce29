package io.reanchor.stream.binary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BinaryTest {
    @Property(tries = 300, seed = "1")
    void whatIsWrittenReadsBack(@ForAll long number, @ForAll double real, @ForAll List<String> texts) {
        BinaryIn in = new BinaryIn(
                new BinaryOut().number(number).texts(texts).real(real).toBytes());

        assertThat(in.number()).isEqualTo(number);
        assertThat(in.texts()).isEqualTo(texts);
        assertThat(in.real()).isEqualTo(real);
        assertThat(in.hasMore()).isFalse();
    }

    @Test
    void numbersAreZigZagVarintsAndTextIsUtf8AfterItsLength() {
        assertThat(new BinaryOut().number(-1).number(64).text("a").text("aé").toBytes())
                .containsExactly(1, 0x80, 1, 2, 'a', 6, 'a', 0xC3, 0xA9);
    }
}
