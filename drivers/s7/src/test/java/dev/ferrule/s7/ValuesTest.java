package dev.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.UsageException;
import dev.ferrule.s7.internal.Addresses;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest extends ScriptedTest {
  @Test
  void everyTypeHasItsBytes() {
    for (Sample sample : Sample.ALL) {
      Arrays.fill(plc.block(1), (byte) 0);
      device.write("DB1.DBB2:" + sample.type(), sample.text());
      assertThat(plc.get(0, sample.hex().length() / 2 + 3)).isEqualTo("0000" + sample.hex() + "00");
      assertThat(read("DB1.DBB2:" + sample.type())).containsExactly(sample.text());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "S5TIME,10a0",
    "COUNTER,000f",
    "COUNTER,1000",
    "TOD,05265c00",
    "LTOD,ffffffffffffffff",
    "DT,0000000000000000",
    "DT,1602301451379162",
    "DT,160208145137a162",
    "DTL,000001010100000000000000",
    "DTL,07e00207010e3325ffffffff",
    "LDT,8000000000000000",
    "WCHAR,d800",
    "STRING(4),0405",
    "STRING(4),0805",
    "STRING(4)[2],0801"
  })
  void nonsenseIsInvalidAndHarmsNoNeighbour(String type, String hex) {
    plc.put(2, hex);
    assertThat(read("DB1.DBB2:" + type, "DB1.DBB1")).containsExactly("invalid", "1");
  }

  @ParameterizedTest
  @CsvSource({
    "SINT,128",
    "COUNTER,1000",
    "CHAR,ab",
    "CHAR,Ω",
    "STRING(2),abc",
    "S5TIME,PT10.01S",
    "S5TIME,PT-1S",
    "TIME,PT0.0005S",
    "TIME,PT597H",
    "DATE,1989-12-31",
    "TOD,12:00:00.0001",
    "DT,2090-01-01T00:00:00",
    "LDT,1969-12-31T00:00:00"
  })
  void whatDoesNotFitIsNotSent(String type, String text) {
    assertThat(write("DB1.DBB0:" + type, text).error()).containsInstanceOf(UsageException.class);
    assertThat(plc.network.connectAttempts()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DB1.DBX0.3 | %DB1.DBX0.3:BOOL; %DB1:0.3:BOOL; DB1,X0.3; V0.3; db1.dbx 0.3
          DB1.DBD4:REAL | %DB1:4:REAL; DB1,REAL4; DB1,R4; VD4:Real; P#DB1.DBX4.0 REAL 1
          DB1.DBW0:INT[10] | %DB1:0:INT[10]; DB1,INT0.10; P#DB1.DBX0.0 INT 10; DB1.DBW0[10]:INT
          DB1.DBB30:STRING(10) | %DB1:30:STRING(10); DB1,S30.10; DB1.DBX30.0:String[10]
          DB1.DBX0.0:BOOL[8] | DB1,X0.0.8
          IW2:INT | EW2:INT; %IW2:INT; II2; iw2:int
          Q0.1 | A0.1; %Q0.1:BOOL; QX0.1
          MD4:DINT | MDI4; %M4:DINT
          MW0:WORD[10] | MW0.10; MW0[10]
          PIW256 | PEW256; %IW256:P; %IW256:P:WORD
          C3 | Z3; %C3:COUNTER
          """)
  void spellingsAgree(String plain, String others) {
    assertThat(others.split("; ", -1))
        .allSatisfy(
            other -> assertThat(Addresses.require(other)).isEqualTo(Addresses.require(plain)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DB0.DBB0",
        "DB1.DBX0.8",
        "DB1.DBX0",
        "DB1.DBW0:REAL",
        "DB1.DBW0.3",
        "%MW0.3",
        "MB8.1",
        "QW2.1",
        "M10",
        "MW1 0",
        "M0.1:INT",
        "MW0:P",
        "MW0:INTT",
        "MB0:STRING(255)",
        "MB0:INT[0]",
        "MB0:LINT[999999999]",
        "MB2097152",
        "T5:INT",
        "DB1,S30"
      })
  void brokenAddressesAreRefused(String text) {
    assertThatThrownBy(() -> device.point(text))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(text);
  }

  @Test
  void bitsAreWrittenAsBits() {
    plc.put(0, "ff00ffff");
    device.write("DB1.DBX3.3", false);
    assertThat(ScriptedPlc.HEX.formatHex(plc.jobs.get(0)))
        .endsWith("120a1001000100018400001b0003000100");
    device.write("DB1.DBX0.6:BOOL[11]", "0,0,1,0,0,0,0,0,1,1,0");
    assertThat(plc.get(0, 4)).isEqualTo("3fc1fef7");
    assertThat(read("DB1.DBX0.7:BOOL[3]")).containsExactly("[false,true,false]");
    assertThat(plc.writes()).isEqualTo(plc.jobs.size() - 1);
  }

  @Test
  void aPeripheralOutputIsNeverReadAsTheInput() {
    assertThat(read("PQB7", "PIB7")).containsExactly("rejected", "7");
  }

  @Test
  void f29AStringKeepsItsCapacity() {
    plc.put(0, "08024f4b585858585858");
    assertThat(read("DB1.DBB0:STRING(8)")).containsExactly("OK");
    device.write("DB1.DBB0:STRING(8)", "ABC");
    assertThat(plc.get(0, 6)).isEqualTo("080341424358");
    device.write("DB1.DBB0:STRING", "ABCD");
    assertThat(plc.get(0, 6)).isEqualTo("080441424344");
    assertThat(write("DB1.DBB0:STRING(8)", "123456789").outcome()).isEqualTo(Outcome.NOT_SENT);
    assertThat(write("DB1.DBB0:STRING", "123456789").error().orElseThrow())
        .hasMessageContaining("STRING(8)");
    assertThat(plc.writes()).isEqualTo(2);

    plc.put(100, "fe00");
    device.write("DB1.DBB100:STRING", "x".repeat(254));
    assertThat(read("DB1.DBB100:STRING")).containsExactly("x".repeat(254));
  }
}
