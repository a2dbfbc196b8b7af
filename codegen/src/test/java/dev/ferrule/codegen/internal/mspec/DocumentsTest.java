package dev.ferrule.codegen.internal.mspec;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.codegen.internal.mspec.BackEnds.Outcome;
import dev.ferrule.mspec.Mspec;
import dev.ferrule.mspec.internal.suite.TestCase;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The examples in the two documents that first described MSpec, read from them as printed. */
@Interop
class DocumentsTest {
  /** What the format document's fragments use but do not define, in its syntax. */
  private static final String MISSING_S7_TYPES =
      """
      [type 'COTPPacket'
          [const uint 16 'dataTransfer' '0x02F0']
          [field bit 'last'] [field uint 7 'number'] [field S7Message 'payload']
      ]
      [discriminatedType 'S7Parameter' [uint 8 'messageType']
          [discriminator uint 8 'function']
          [typeSwitch 'function', 'messageType'
              ['0x04', '0x01' S7ParameterReadVarRequest
                  [implicit uint 8 'numItems' 'COUNT(items)'] [arrayField S7Address 'items' count 'numItems']
              ]
              ['0x04', '0x03' S7ParameterReadVarResponse [field uint 8 'numItems']]
              ['0x05', '0x01' S7ParameterWriteVarRequest
                  [implicit uint 8 'numItems' 'COUNT(items)'] [arrayField S7Address 'items' count 'numItems']
              ]
              ['0x05', '0x03' S7ParameterWriteVarResponse [field uint 8 'numItems']]
          ]
      ]
      [type 'S7Address'
          [const uint 24 'anyPointer' '0x120A10']
          [field uint 8 'size'] [field uint 16 'count'] [field uint 16 'db'] [field uint 8 'area'] [field uint 24 'address']
      ]
      [type 'S7VarPayloadDataItem'
          [field uint 8 'returnCode'] [const uint 8 'countedInBits' '0x04']
          [implicit uint 16 'bits' 'COUNT(data) * 8'] [arrayField uint 8 'data' count 'bits / 8']
      ]
      [type 'S7VarPayloadStatusItem' [field uint 8 'returnCode']]
      """;

  @Test
  void theDf1ExampleRunsWithOurFunctions() throws IOException, ClassNotFoundException {
    String source = Files.readString(Folders.repository("examples/df1/Df1Functions.java"));
    ClassLoader functions = Javac.compile(new GeneratedFiles(Map.of("Df1Functions.java", source)));
    String document = SourceFile.read(Folders.shared("specs/mspec-df1-example.txt")).text();
    BackEnds both =
        new BackEnds(
            document.substring(document.indexOf("\n["), document.lastIndexOf("\n]") + 2),
            functions.loadClass("examples.df1.Df1Functions"));

    assertRoundTrip(both, "DF1Symbol", "1006", "DF1SymbolMessageFrameACK[]");
    assertRoundTrip(both, "DF1Symbol", "1015", "DF1SymbolMessageFrameNAK[]");
    assertRoundTrip(
        both,
        "DF1Symbol",
        "10020102010000030004021003c9cd",
        "DF1UnprotectedReadRequest[status=0, transactionCounter=3, address=4, size=2]");
    assertRoundTrip(
        both,
        "DF1Symbol",
        "10020201410000031010ff10035229",
        "DF1UnprotectedReadResponse[status=0, transactionCounter=3, data=[16, 255]]");
    assertThat(both.decode("DF1Symbol", "10020102010000030004021003c9ce").text())
        .isEqualTo("crc at bit 104: expected 0xC9CD, found 0xC9CE");
  }

  @Test
  void theS7FragmentsDecodeARealReadOnceTheirBracketsAreRestored() throws IOException {
    String document = SourceFile.read(Folders.shared("specs/mspec-format.txt")).text();
    List<String> fragments =
        Pattern.compile("(?m)^\\[(type|discriminatedType) '.*(\n .*)+")
            .matcher(document)
            .results()
            .map(match -> match.group())
            .toList();
    assertThat(fragments).hasSize(3);
    assertThatThrownBy(() -> Mspec.parse("printed", fragments.get(0)))
        .hasMessageContaining(
            "printed:1:1: error: This [ is never closed. Its ] probably belongs after line 5.");
    BackEnds both =
        new BackEnds(
            fragments.stream().map(DocumentsTest::closeByIndentation).collect(joining())
                + MISSING_S7_TYPES,
            null);

    // The values are those that tshark gives beside each frame.
    assertRoundTrip(
        both,
        "TPKTPacket",
        recorded(9),
        "S7ParameterReadVarRequest[items=[S7Address[size=4, count=1, db=4, area=132, address=16]]]");
    assertRoundTrip(
        both,
        "TPKTPacket",
        recorded(10),
        "S7PayloadReadVarResponse[items=[S7VarPayloadDataItem[returnCode=255, data=[165, 184]]]]");
  }

  private static String closeByIndentation(String fragment) {
    StringBuilder text = new StringBuilder();
    Deque<Integer> open = new ArrayDeque<>();
    for (String line : fragment.lines().toList()) {
      int indent = line.indexOf('[');
      for (; !open.isEmpty() && open.peek() >= indent; open.pop()) {
        text.append("]\n");
      }
      if (line.chars().map(c -> c == '[' ? 1 : c == ']' ? -1 : 0).sum() > 0) {
        open.push(indent);
      }
      text.append(line).append('\n');
    }
    return text + "]\n".repeat(open.size());
  }

  private static String recorded(int frame) throws IOException {
    Matcher line =
        Pattern.compile("1200-reads.pcapng\",\"frame\":" + frame + ",.*?\"hex\":\"(\\w+)")
            .matcher(Files.readString(Folders.shared("data/s7/frames.jsonl")));
    assertThat(line.find()).isTrue();
    return line.group(1);
  }

  private static void assertRoundTrip(BackEnds both, String type, String hex, String part) {
    Outcome outcome = both.decode(type, hex);
    assertThat(outcome.text()).contains(part);
    assertThat(outcome.bytes()).isEqualTo(hex);
    both.fuzz(
        new TestCase("", hex, type, List.of(), ByteOrder.BIG_ENDIAN, List.of()),
        new Random(hex.hashCode()),
        1000);
  }
}
