package dev.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.FerruleException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.testkit.StandardError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The LOGO! and the S7-200, and the code page of texts. */
class SmallCpusTest extends ScriptedTest {
  /** The last job's only item, from its transport size on. */
  private String item() {
    return ScriptedPlc.HEX.formatHex(plc.jobs.get(plc.jobs.size() - 1), 15, 24);
  }

  @ParameterizedTest
  @CsvSource({
    "logo, AI1, 02 0002 0001 84 002040",
    "logo, AQ2, 02 0002 0001 84 002190",
    "logo, AM1, 02 0002 0001 84 0022f0",
    "logo, I9, 02 0001 0001 84 002008",
    "logo, Q1, 02 0001 0001 84 002140",
    "200-smart, AI16, 04 0001 0000 06 000080",
    "200-smart, AIW16, 04 0001 0000 06 000080",
    "200, AQW2, 04 0001 0000 07 000010",
    "200, SMB28, 02 0001 0000 05 0000e0",
    "200, T37, 1f 0001 0000 1f 000025",
    "200, C3, 1e 0001 0000 1e 000003",
    "200, VW10, 02 0002 0001 84 000050"
  })
  void aNameGoesToItsCpusOwnArea(String cpu, String name, String item) {
    device.close();
    plc.open("retries=0&cpu=" + cpu).read(name);
    assertThat(item()).isEqualTo(item.replace(" ", ""));
  }

  @Test
  void aLogosAnalogInputIsASignedWordOfItsMemory() {
    device.close();
    plc.put(1032, "fe0c");
    assertThat(plc.open("cpu=logo").read("AI1").value()).hasToString("-500");
    assertThat(plc.connectRequest).contains("c1020100", "c2020200");
  }

  @Test
  void aTimerOfAnS7200IsTheCountInItsCell() {
    device.close();
    plc.tamper = reply -> ScriptedPlc.reply(reply, "0401", "ff0900050200000141");
    assertThat(plc.open("cpu=200").read("T37").value()).hasToString("321");
  }

  @Test
  void withoutACpuTheGermanOutputsKeepTheirMeaning() {
    device.read("AI16");
    assertThat(item()).isEqualTo("020002000082000080");
    assertThatThrownBy(() -> device.read("AIW16")).hasMessageContaining("cpu=200-smart");
  }

  @Test
  void aNameThatMayMeanAnAnalogInputIsWarnedOfOnce() {
    assertThat(StandardError.during(() -> device.read("AI18")))
        .contains("WARN", "AI18", "cpu=logo");
    assertThat(StandardError.during(() -> device.read("AI18"))).isEmpty();
    assertThat(StandardError.during(() -> device.read("AW18"))).isEmpty();
  }

  @Test
  void bytesThatDependOnTheCodePageNeedIt() {
    plc.put(0, "0803352080");
    Reading unsure = device.read("DB1.DBB0:STRING(8)");
    assertThat(unsure.quality()).isEqualTo(Quality.INVALID);
    assertThat(unsure.reason()).contains("charset=windows-1252");

    Device western = plc.open("charset=windows-1252");
    assertThat(western.read("DB1.DBB0:STRING(8)").value().asText()).isEqualTo("5 €");
    western.write("DB1.DBB0:STRING(8)", "€7");
    assertThat(plc.get(0, 4)).isEqualTo("08028037");
  }

  @Test
  void textIsMeasuredInItsBytes() {
    plc.put(0, "0400");
    Device chinese = plc.open("charset=gbk");
    chinese.write("DB1.DBB0:STRING(4)", "水泵");

    assertThat(plc.get(0, 6)).isEqualTo("0404cbaeb1c3");
    assertThatThrownBy(() -> chinese.write("DB1.DBB0:STRING(4)", "水泵1"))
        .isInstanceOf(FerruleException.class);
    assertThat(chinese.read("DB1.DBB0:STRING(4)").value().asText()).isEqualTo("水泵");
  }
}
