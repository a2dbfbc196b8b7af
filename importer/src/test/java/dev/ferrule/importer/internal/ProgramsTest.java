package dev.ferrule.importer.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Other programs' files, each under a name that tells nothing. */
class ProgramsTest {
  @TempDir Path folder;
  private Imports imports;

  @BeforeEach
  void start() {
    imports = new Imports(folder);
  }

  @Test
  void homeAssistant() throws IOException {
    String file =
        """
        modbus:
          - name: hub
            host: !secret host
            sensors:
              - &usual
                name: Energy
                address: 0x10
                input_type: input
                data_type: uint32
                swap: word
                scale: 0.01
                nan_value: 0xFFFFFFFF
                unit_of_measurement: kWh
                state_class: total_increasing
              - { <<: *usual, name: Export, address: 18 }
              - { name: Cell, address: 30, offset: -40, virtual_count: 1 }
              - { name: Flow, address: 40, data_type: custom, structure: '<f' }
              - { name: Pair, address: 42, data_type: custom, structure: '>2f' }
              - { name: Serial, address: 50, data_type: string, count: 4, swap: byte }
            binary_sensors:
              - { name: Door, address: 3 }
            switches:
              - { name: Boost, address: 36, command_on: 0xAA, command_off: 0x55, verify: { address: 188, input_type: input } }
            climates:
              - { name: Room, address: 60, target_temp_register: 61, scale: 0.1, max_temp: 28 }
        """;

    assertThat(imports.of(file))
        .containsExactly(
            "Energy = uint32(ir:17, ir:16 ; 0xFFFF 0xFFFF) * 0.01 kWh counter",
            "Export = uint32(ir:19, ir:18 ; 0xFFFF 0xFFFF) * 0.01 kWh counter",
            "Cell = int16(hr:30) - 40",
            "Cell 1 = int16(hr:31) - 40",
            "Flow = ieee754_32(swapbytes(hr:41, hr:40))",
            "Serial = utf8(swapbytes(hr:50#4))",
            "Door = boolean(c:3)",
            "Boost = enum(ir:188 ; 85->'Off' ; 170->'On') rw at hr:36",
            "Room temperature = int16(hr:60) * 0.1 °C",
            "Room target = int16(hr:61) * 0.1 °C rw from 5 to 28");
    assertThat(imports.notes)
        .anyMatch(note -> note.contains(":18:9: skipped: The structure '>2f'"));
  }

  @Test
  void telegrafInItsThreeStyles() throws IOException {
    String file =
        """
        [[inputs.modbus]]
          name = "meter"
          slave_id = 1
          controller = ${CONTROLLER}
          holding_registers = [
            { name = "old", byte_order = "CDAB", data_type = "FLOAT32", scale = 0.1, address = [0, 1] },
            { name = "real", byte_order = "DCBA", data_type = "FLOAT32-IEEE", scale = 1.0, address = [2, 3] },
          ]
          [[inputs.modbus.request]]
            register = "input"
            byte_order = "CDAB"
            fields = [
              { address = 0, name = "real", type = "FLOAT32", measurement = "grid" },
              { address = 2, omit = true },
              { address = 3, name = "high", type = "UINT8H" },
              { address = 3, name = "flag", type = "BIT", bit = 2 },
            ]
          [[inputs.modbus.metric]]
            fields = [
              { register = "discrete", address = 4, name = "door" },
              { address = 9, name = "firmware", type = "STRING", length = 8 },
            ]
        """;

    assertThat(imports.of(file))
        .containsExactly(
            "old = uint32(hr:1, hr:0) * 0.1",
            "real = ieee754_32(swapbytes(hr:3, hr:2))",
            "high = bits(ir:3 ; 8..15)",
            "flag = bitsetbit(ir:3 ; 2)",
            "door = boolean(di:4)",
            "firmware = utf8(hr:9#8)",
            "grid/real = ieee754_32(ir:1, ir:0)");
    assertThatThrownBy(() -> imports.of(file.replace("bit = 2", "bit =")))
        .hasMessageContaining("map:16:");
  }

  @Test
  void modpollWithTwoDevices() throws IOException {
    String one =
        "device,boiler,1\npoll,holding_register,0,4,BE_LE\nref,flow,0,float32,rw,l/h,0.5\nref,on,2:15,bool,r\n#ref,old,3,uint16,r\n";

    assertThat(imports.of(one))
        .containsExactly("flow = ieee754_32(hr:1, hr:0) * 0.5 l/h rw", "on = bitsetbit(hr:2 ; 15)");
    assertThat(imports.of(one + "device,pump,2\npoll,coil,0,1,BE_BE\nref,run,0,bool,rw\n"))
        .noneMatch(field -> field.endsWith(" rw"))
        .endsWith("Device pump/run = boolean(c:0)");
  }

  @Test
  void ioBroker() throws IOException {
    String file =
        """
        _address;name;unit;type;len;factor;offset;formula
        40084;Power;W;int16be;1;1;0;x * Math.pow(10, sf['40085'])
        40085;Scale;;int16be;1;1;0;
        40086;Fan;;uint8le;1;0,5;-1;
        40087;Odd;;uint16be;1;1;0;x.toString(2)
        """
            .replace(';', '\t');

    assertThatThrownBy(() -> imports.of(file)).hasMessageContaining("--addresses modicon");
    assertThat(imports.of(file, "--addresses=modicon"))
        .containsExactly(
            "Power = int16(hr:83) * 10^Scale W",
            "Scale = int16(hr:84)",
            "Fan = bits(hr:85 ; 8..15) * 0.5 - 1");
    assertThat(imports.notes).anyMatch(note -> note.contains(":5:1: skipped: Its formula"));
  }

  @Test
  void kepware() throws IOException {
    String file =
        """
        Tag Name,Address,Data Type,Client Access,Scaling,Raw Low,Raw High,Scaled Low,Scaled High,Negate Value
        "Tank.Level",300001,Short,RO,Linear,819,4095,-10,10,0
        "Setpoint",H4000A,Float,R/W
        "Name",400021.6L,String,RO
        "Count",400030,LBCD,RO
        """;

    assertThat(imports.of(file, "--words=high-first"))
        .containsExactly(
            "Tank/Level = (int16(ir:0) - 819) * 20 / 3276 - 10 from -10 to 10",
            "Setpoint = ieee754_32(hr:9#2) rw",
            "Name = utf8(swapbytes(hr:20#3))",
            "Count = bcd(hr:29#2)");
    assertThat(imports.of(file)).contains("Setpoint = ieee754_32(hr:10, hr:9)");
  }

  @Test
  void wirenBoard() throws IOException {
    String file =
        """
        // A template
        {"device_type": "a//b", "device": {"name": "Relay", /* "channels": [] */
        \t"channels": [
            {"name": "K1", "reg_type": "coil", "address": 0, "type": "switch"},
            {"name": "Total", "reg_type": "input", "address": "0x10", "format": "u32", "word_order": "little_endian",
             "scale": 0.01, "type": "power_consumption", "error_value": "0xFFFFFFFF"},
            {"name": "Mode", "address": "109:1:2", "enum": [0, 3], "enum_titles": ["Off", "Auto"], "readonly": false},
            {"name": "Model", "address": 200, "format": "string", "string_data_size": 6},
            {"name": "Colour", "type": "rgb", "consists_of": []}],
          "parameters": {"delay": {"title": "Delay", "address": 20, "min": 0, "max": 250}}}}
        """;

    assertThat(imports.of(file))
        .containsExactly(
            "K1 = boolean(c:0) rw",
            "Total = uint32(ir:17, ir:16 ; 0xFFFF 0xFFFF) * 0.01 kWh counter",
            "Mode = enum(bits(hr:109 ; 1..2) ; 0->'Off' ; 3->'Auto') rw",
            "Model = utf8(hr:200#6)",
            "Settings/Delay = uint16(hr:20) rw from 0 to 250");
    assertThat(imports.notes).anyMatch(note -> note.contains(":9:5: skipped:"));
  }

  @Test
  void limitsTheWrongWayRoundCostOnlyTheirRow() throws IOException {
    String file =
        """
        {"device": {"channels": [
          {"name": "A", "address": 1},
          {"name": "B", "address": 5, "type": "range", "min": 300, "max": 250}]}}
        """;

    assertThat(imports.of(file)).singleElement().asString().startsWith("A = ");
    assertThat(imports.notes).anyMatch(note -> note.contains("Its minimum is above its maximum"));
  }
}
