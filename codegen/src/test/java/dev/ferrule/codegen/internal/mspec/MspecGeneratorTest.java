package dev.ferrule.codegen.internal.mspec;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.text.SourceFile;
import dev.ferrule.wire.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MspecGeneratorTest {
  private static final Path GOLDEN = Path.of("src/test/resources/golden");

  /** After a deliberate change, copy {@code target/golden} over the golden files. */
  @Test
  void theSampleComesOutAsPinned() throws IOException {
    Spec spec = Checker.check(List.of(SourceFile.read(GOLDEN.resolve("sample.mspec"))));
    GeneratedFiles files = MspecGenerator.generate(spec, "sample", null);
    files.writeTo(Path.of("target/golden"));
    assertThat(GOLDEN.resolve("sample").toFile().list()).hasSameSizeAs(files.sources().keySet());
    files.sources().forEach((name, text) -> assertThat(GOLDEN.resolve(name)).hasContent(text));
  }

  @Test
  void copesWithNamesAndCommentsThatJavaWouldTakeBadly() {
    BackEnds both =
        new BackEnds(
            """
        // Ends early */ class Oops {} /* or has \\u002a/ \\user {@link X} <b> $L \u00e4\uD83D\uDE00
        [type String
            [simple uint 8 class] // */ \\u000a @deprecated
            [simple uint 8 class_] [simple uint 8 in] [simple uint 8 e] [simple uint 8 Ops]
            [simple uint 8 toString] [simple uint 8 java] [simple uint 8 word] [simple uint 8 yield]
            [simple uint 8 that] [simple uint 8 text] [simple uint 8 other] [simple uint 8 generated]
            [simple Object('in') Object] [simple string 8 serialize] [array List out count 'e']
            [array byte i count 'Ops / e'] [simple Integer bits] [optional uint 8 failure]
            [validation 'serialize != "\\"$L\u00e4"' "*/ \\u0022 $S"]
        ]
        [type Object(uint 8 bytes) [simple record new] [simple RECORD Bits]]
        [type record] [type RECORD] [type Message] [type Override] [type RuntimeException] [type Ops]
        [type List [simple uint 8 this] [typeSwitch this ['1' Record_ [simple Message m] [simple Ops o]]]]
        [enum uint 8 Integer(uint 8 name, Integer values) ['1' int ['1', 'String']] [String ['2', 'int']] [value ['3', 'int']]]
        """,
            null);
    assertThat(
            both.decode("String", "01 02 03 01 01 06 07 08 09 0A 0B 0C 0D 41 01 FF 01 05").text())
        .isEqualTo(
            "String[class=1, class_=2, in=3, e=1, Ops=1, toString=6, java=7, word=8, yield=9, that=10, text=11, other=12,"
                + " generated=13, Object=Object[new=record[], Bits=RECORD[]], serialize=A, out=[Record_[this=1, m=Message[], o=Ops[]]],"
                + " i=ff, bits=int, failure=5]");
  }

  @Test
  void measuresAPayloadOnceUnderAnyNumberOfLengths() throws ReflectiveOperationException {
    BackEnds both =
        new BackEnds(
            """
            [type Outer [implicit uint 8 length 'inner.lengthInBytes + 1'] [simple Inner inner] [array byte tail count '2']]
            [type Inner [implicit uint 8 length 'names.lengthInBytes'] [simple Names names] [simple Name last]]
            [type Names [implicit uint 8 count 'COUNT(names)'] [array Name names count 'count']]
            [type Name [implicit uint 8 length 'COUNT(text)'] [array byte text count 'length']]
            """,
            null);
    Object name = make(both, "Name", new byte[] {'A'});
    AtomicInteger visits = new AtomicInteger();
    List<Object> names =
        new AbstractList<>() {
          @Override
          public Object get(int index) {
            visits.incrementAndGet();
            return name;
          }

          @Override
          public int size() {
            return 1;
          }
        };
    Object inner = make(both, "Inner", make(both, "Names", names), name);
    Message outer = (Message) make(both, "Outer", inner, new byte[] {8, 9});

    assertThat(outer.serialize()).containsExactly(7, 3, 1, 1, 'A', 1, 'A', 8, 9);
    assertThat(visits).as("one visit to measure and one to write").hasValue(2);
    // A writer of the caller's knows no lengths.
    assertThat(outer.serializeUnchecked()).isEqualTo(outer.serialize());
  }

  private static Object make(BackEnds both, String type, Object... fields)
      throws ReflectiveOperationException {
    return both.generated(type).getConstructors()[0].newInstance(fields);
  }

  @Test
  void saysWhenATypeIsTooLargeForJava() {
    String fields =
        IntStream.range(0, 300).mapToObj(i -> "[simple bit f" + i + "]").collect(joining());
    Spec spec = Checker.check(List.of(SourceFile.of("x", "[type A " + fields + "]")));
    assertThatThrownBy(() -> MspecGenerator.generate(spec, "p", null))
        .hasMessageStartingWith("x:1:7: error: A has more fields");
  }
}
