package dev.ferrule.mspec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MspecTest {
  private static final MessageCodec CODEC =
      Mspec.parse(
              "x",
              """
      [enum uint 8 Unit ['1' CELSIUS]]
      [type Frame
          [const    uint 8 start 0x7E]
          [reserved uint 4 '0']
          [implicit uint 4 count 'COUNT(items)']
          [array    Item('count') items count 'count']
      ]
      [type Item(uint 8 width)
          [discriminator uint 8 kind]
          [typeSwitch kind
              ['1' Reading [simple Unit unit] [simple uint 64 total]]
              ['2' Label [simple vstring 'width * 8' text] [array byte data count '1']]
          ]
      ]
      """)
          .codec("Frame");
  private static final byte[] FRAME = Hex.parse("7E 52 01 09 FFFFFFFFFFFFFFFF 02 4100 AB");

  @Test
  void givesEachFieldsPlace() {
    DynamicMessage frame = CODEC.decode(FRAME);
    assertThat(frame.fields())
        .extracting(f -> f.name() + "@" + f.bitOffset() + "+" + f.bitLength())
        .containsExactly("start@0+8", "reserved@8+4", "count@12+4", "items@16+112");
    DynamicMessage label = (DynamicMessage) ((List<?>) frame.get("items")).get(1);
    assertThat(label.fields()).contains(new DynamicMessage.Field("text", "A", 104, 16));
  }

  @Test
  void aMapHoldsAllThatIsNeededToGiveTheBytesBack() {
    List<Warnings.Warning> heard = new ArrayList<>();
    Warnings.Registration registration = Warnings.listen(heard::add);
    Map<String, Object> map = CODEC.decode(FRAME).toMap();
    registration.close();
    assertThat(heard).containsExactly(new Warnings.Warning("Frame.reserved", 0L, 5L));
    assertThat(map)
        .hasToString(
            "{$type=Frame, start=126, count=2, items=[{$type=Reading, width=2, kind=1, unit=9, total=18446744073709551615},"
                + " {$type=Label, width=2, kind=2, text=A, data=ab}], $reserved={reserved=5}}");
    assertThat(CODEC.build(map).serialize()).isEqualTo(FRAME);
  }

  @Test
  void buildsWithoutWhatTheSpecComputes() {
    assertThat(withItem(Map.of("$type", "Label", "text", "Z", "data", "01")).serialize())
        .isEqualTo(Hex.parse("7E 01 02 5A 01"));
  }

  @Test
  void namesWhatIsWrongWithAMap() {
    assertRefused(
        Map.of("$type", "Lable"),
        "items[0]: expected a $type of Item, found \"Lable\". Did you mean 'Label'?");
    assertRefused(
        Map.of("$type", "Label", "txet", ""),
        "items[0]: Label has no field 'txet'. Did you mean 'text'?");
    assertRefused(Map.of("$type", "Label", "text", ""), "items[0].data: this field is missing");
    assertRefused(
        Map.of("$type", "Label", "kind", 1), "items[0].kind: in a Label this is always 0x02");
    assertRefused(
        Map.of("$type", "Label", "text", "", "data", "0102"),
        "items[0].data: expected 1 elements, found 2");
    assertRefused(
        Map.of("$type", "Reading", "unit", 300, "total", 0),
        "items[0].unit: 300 does not fit uint 8");
    assertRefused(
        Map.of("$type", "Reading", "unit", 1, "total", -1), "items[0].total: -1 does not fit");
    assertRefused(
        Map.of("$type", "Reading", "unit", 1, "total", 1.5),
        "items[0].total: expected an integer, found 1.5");
  }

  @Test
  void refusesASpecOverTwoMebibytes() {
    String spec = "[type A]" + " ".repeat((2 << 20) - 8);
    assertThat(Mspec.parse("x", spec).warnings()).isEmpty();
    assertThatThrownBy(() -> Mspec.parse("x", spec + " ")).hasMessageContaining("limit of 2 MiB");
  }

  @Test
  void limitsTheValuesOfEachMessageAndNotOfItsReader() {
    MessageCodec bits = Mspec.parse("x", "[type A [array bit a count '200000']]").codec("A");
    BitReader in = new BitReader(new byte[50_000]);
    assertThat(bits.decode(in)).isEqualTo(bits.decode(in));

    MessageCodec endless = Mspec.parse("x", "[type A [array bit a terminated 'atEnd']]").codec("A");
    assertThatThrownBy(() -> endless.decode(new byte[50_000]))
        .hasMessageStartingWith("a[300000] at bit 300000: the message has over 300000 fields");
  }

  @Test
  void refusesTypesThatDoubleAtEachLevelWithoutReadingAnything() {
    StringBuilder spec = new StringBuilder("[type T60]");
    for (int level = 0; level < 60; level++) {
      spec.append("[type T%1$s [simple T%2$s a] [simple T%2$s b]]".formatted(level, level + 1));
    }
    assertThatThrownBy(() -> Mspec.parse("x", spec.toString()).codec("T0").decode(new byte[0]))
        .hasMessageContaining("over 300000 fields");
  }

  private static void assertRefused(Map<String, ?> item, String message) {
    assertThatThrownBy(() -> withItem(item).serialize())
        .isInstanceOf(EncodeException.class)
        .hasMessageStartingWith(message);
  }

  private static DynamicMessage withItem(Map<String, ?> item) {
    return CODEC.build(Map.of("items", List.of(item)));
  }
}
