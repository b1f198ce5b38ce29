package io.reanchor.model.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IpAddressTest {
    @Test
    void eachAddressHasOneSpelling() {
        assertThat(Stream.of("10.0.0.7", " 10.0.0.7:2152", "[10.0.0.7]:2152", "::ffff:10.0.0.7")
                        .map(IpAddress::canonical))
                .containsOnly("10.0.0.7");
        assertThat(Stream.of("FD00::2", "[fd00:0::0002]:2152").map(IpAddress::canonical))
                .containsOnly("fd00:0:0:0:0:0:0:2");
    }

    @Test
    void otherTextIsNone() {
        assertThat(Stream.of(
                                "",
                                "localhost",
                                "10.0.0",
                                "10.0.0.7.",
                                "10.0.0.7.1",
                                "10.0.0.256",
                                "10.0.0.07",
                                "1:2",
                                "::g",
                                "[]")
                        .map(IpAddress::canonical))
                .containsOnlyNulls();
    }
}
