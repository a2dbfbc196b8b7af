package dev.ferrule.codegen.internal.c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.codegen.internal.GeneratedFiles;
import dev.ferrule.codegen.internal.backend.Subject;
import dev.ferrule.codegen.internal.backend.Target;
import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CBackendTest {
  @TempDir Path folder;

  private static GeneratedFiles generate(String text, String type, boolean example) {
    Spec spec = Checker.check(List.of(SourceFile.of("t.mspec", text)));
    return new CBackend()
        .generate(spec, new Target("p", spec.types().get(type), Map.of(), List.of(), example));
  }

  private void compile(String main) {
    String gcc = "gcc -std=c99 -O2 -pedantic -Wall -Wextra -Werror -o p p.c " + main;
    Peer.run("sh", "-c", "cd \"$0\" && " + gcc, folder.toString());
  }

  @Interop
  @ParameterizedTest
  @MethodSource("dev.ferrule.codegen.internal.backend.Subject#all")
  void agreesWithTheInterpreterOnRandomAndDamagedFrames(Subject subject) throws IOException {
    Interpreter interpreter = subject.load();
    CProgram.compare(
        interpreter,
        List.of(
            new CProgram.Trial(
                subject.type(),
                subject.arguments(),
                Subject.withDamage(subject.frames(interpreter)))),
        "",
        folder);
  }

  /** Only the optimiser inlines, and some warnings come only from it. */
  @Interop
  @ParameterizedTest
  @MethodSource("dev.ferrule.codegen.internal.backend.Subject#own")
  void optimisedItHasNoWarningsAndGivesTheFramesBack(Subject subject) throws IOException {
    Interpreter interpreter = subject.load();
    Target target =
        new Target("p", interpreter.type(subject.type()), subject.arguments(), List.of(), true);
    new CBackend().generate(interpreter.spec(), target).writeTo(folder);
    compile("p_example.c");
    List<String> frames =
        subject.frames(interpreter).stream().map(HexFormat.of()::formatHex).toList();
    Files.write(folder.resolve("input"), frames);
    Peer.run("sh", "-c", "cd \"$0\" && ./p < input > output", folder.toString());
    assertThat(Files.readAllLines(folder.resolve("output"))).isEqualTo(frames);
  }

  @Interop
  @Test
  void refusesWhatOnlyParsingShowsNotToComeBack() throws IOException {
    generate(
            """
            [type Blank [optional string 16 s nullBytesHex='2020']]
            [type Ended [array uint 16 words terminated 'COUNT(_values) > 0 && _values[COUNT(_values) - 1] == 0']]
            [type Peeking [peek uint 8 next] [typeSwitch next ['1' One [simple uint 8 x]] [Other [simple uint 8 y]]]]
            [type All [simple Blank blank] [simple Peeking peeking] [simple Ended ended]]
            """,
            "All",
            false)
        .writeTo(folder);
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include <stdio.h>
        #include "p.h"
        static void show(const char *text, uint8_t x, int32_t first, size_t room) {
          uint8_t out[256];
          p_Blank blank = {true, {text, 2}};
          p_Peeking peeking = {.which = p_One, .next = 1, .as.One.x = x};
          p_Ended ended = {{(int32_t[]){first, 0}, 2}};
          p_result result;
          p_status status = p_All_serialize(&(p_All){&blank, &peeking, &ended}, out, room, &result);
          puts(status == p_OK ? "ok" : status == p_INVALID ? result.reason : status == p_NO_ROOM ? "no room" : "?");
        }
        int main(void) {
          show("ab", 1, 5, 256);
          show("  ", 1, 5, 256);
          show("ab", 2, 5, 256);
          show("ab", 1, 0, 256);
          show("ab", 1, 5, 7);
        }
        """);
    compile("main.c");
    String refused = "parsing these bytes would not give this message back";
    assertThat(Peer.run(folder + "/p").lines())
        .containsExactly("ok", refused, refused, refused, "no room");
  }

  @Test
  void whatItCannotDoIsAnErrorAtItsPlace() {
    assertThatThrownBy(
            () ->
                generate(
                    "[type A [simple float 32 x]\n[virtual float 64 root 'x ^ 0.5']]", "A", false))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining("t.mspec:2:")
        .hasMessageContaining("only whole powers");
  }

  @Test
  void hasOnlyTheHelpersThatItsSpecNeeds() {
    assertThat(generate("[type A [simple uint 8 x]]", "A", false).sources().get("p.c"))
        .contains("need(")
        .doesNotContain("unstuff", "digest", "malloc");
  }

  @Interop
  @Test
  void namesAndCommentsStayTextAndTheExampleRuns() throws IOException {
    generate(
            """
        // Ends */ here /* or ??/
        [type text(bit io) [simple uint 8 register] [simple uint 8 which] [validation 'io || which > 1' "a \\" %s ??/"]]
        [type A [simple text('false') NULL] [array uint 16 take count 'NULL.register']]
        """,
            "A", true)
        .writeTo(folder);
    compile("p_example.c");
    assertThat(
            Peer.run(
                    "sh",
                    "-c",
                    "printf '01 02 ABCD\\n0102AB\\n0001\\nxyz\\n' | \"$0\"",
                    folder + "/p")
                .lines())
        .containsExactly(
            "0102abcd",
            "error: A.take at bit 16: needs more bytes",
            "error: text at bit 16: a \" %s ??/",
            "error: expected pairs of hex digits, for 1 MiB at most");
  }
}
