package io.reanchor.schemas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class RegistrySettingsTest {
    @Test
    void aMistypedOrUnsupportedSettingIsNamedWithoutItsValue() {
        assertThat(RegistrySettings.warnings(Map.of(
                        "basic.auth.userinfo",
                        "me:secret",
                        "bearer.auth.credentials.source",
                        "OAUTHBEARER",
                        "auto.register.schemas",
                        "no")))
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("neither true nor false"),
                        warning -> assertThat(warning)
                                .contains("basic.auth.user.info")
                                .doesNotContain("secret"),
                        warning -> assertThat(warning).contains("bearer.auth.credentials.source", "serde.class"));
    }

    @Test
    void confluentsUsualLinesAndAnySettingOfAnotherSerdePass() {
        assertThat(RegistrySettings.warnings(
                        Map.of("basic.auth.credentials.source", "USER_INFO", "basic.auth.user.info", "a:b")))
                .isEmpty();
        assertThat(RegistrySettings.warnings(Map.of("serde.class", "Other", "anything", "goes")))
                .isEmpty();
    }
}
