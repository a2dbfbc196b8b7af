package dev.ferrule.core.internal.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.LineSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceUriTest {
  private static final LineSettings LINE = new LineSettings(9600, 8, LineSettings.Parity.EVEN, 1);

  @Test
  void takesValuesAsTypedAndDecodesOnlyEscapes() {
    DeviceUri uri = DeviceUri.parse("MODBUS://h?a=C:\\my files\\a+b#1.yaml&b=100%&c=%C3%A4%26=");
    assertThat(uri.scheme()).isEqualTo("modbus");
    assertThat(uri.text("a")).contains("C:\\my files\\a+b#1.yaml");
    assertThat(uri.text("b")).contains("100%");
    assertThat(uri.text("c")).contains("ä&=");
  }

  @ParameterizedTest
  @CsvSource({
    "x:///dev/ttyS0,/dev/ttyS0",
    "x://COM3,COM3",
    "x://Host:4001,host:4001",
    "x://[::1]:7,[::1]:7"
  })
  void tellsSerialPortsFromSerialServers(String uri, String endpoint) {
    assertThat(LinkOptions.serialOrTcp(DeviceUri.parse(uri), LINE)).hasToString(endpoint);
  }

  @Test
  void aSerialServerNeedsItsPort() {
    assertThatThrownBy(() -> LinkOptions.serialOrTcp(DeviceUri.parse("x://dev/ttyS0"), LINE))
        .hasMessageContaining("three slashes");
  }

  @Test
  void namesTheNearestOption() {
    assertThatThrownBy(() -> DeviceUri.parse("x://h?timout=1s").allowOnly(LinkOptions.COMMON))
        .hasMessageContaining("Did you mean 'timeout'?");
    assertThatThrownBy(() -> LinkOptions.timing(DeviceUri.parse("x://h?timeout=5")))
        .hasMessageContaining("timeout")
        .hasMessageContaining("500ms");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x://h?pasword=hunter2",
        "x://me:hunter2@h",
        "x:/h?password=hunter2",
        "x://h?a=1?password=hunter2",
        "x://h&password=hunter2"
      })
  void noErrorShowsAPassword(String uri) {
    assertThatThrownBy(() -> DeviceUri.parse(uri).allowOnly(LinkOptions.PASSWORD))
        .isInstanceOf(UsageException.class)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void readsAPasswordFromAFileAndMasksATypedOne(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("secret"), "hunter2\r\n");
    assertThat(DeviceUri.parse("x://h?password-file=secret").relativeTo(folder).password())
        .contains("hunter2");
    assertThat(DeviceUri.parse("x://h?password=hunter2&a=1")).hasToString("x://h?password=***&a=1");
  }
}
