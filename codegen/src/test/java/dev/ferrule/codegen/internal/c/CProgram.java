package dev.ferrule.codegen.internal.c;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.codegen.internal.backend.Subject;
import dev.ferrule.codegen.internal.backend.Target;
import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.testkit.Peer;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.EncodeException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Generated C under the sanitizers, in a program that prints every field that it parses. */
public final class CProgram {
  private static final String MAIN =
      """
      #include <stdio.h>
      #include <stdlib.h>
      #include <string.h>
      #include "p.h"
      void bytes(const void *data, size_t size) {
        for (size_t i = 0; i < size; i++) printf("%%02x", ((const uint8_t *)data)[i]);
        putchar(' ');
      }
      void real(double value) {
        long long raw;
        memcpy(&raw, &value, 8);
        printf("%%lld ", value != value ? -1 : raw);
      }
      %s
      static char line[1 << 20];
      static uint8_t out[1 << 20], memory[1 << 24];
      int main(void) {
        for (int call, start; fgets(line, sizeof line, stdin) && sscanf(line, "%%d:%%n", &call, &start);) {
          size_t size = strlen(line + start) / 2;
          uint8_t *frame = malloc(size);
          for (size_t i = 0; i < size; i++)
            frame[i] = (uint8_t)strtol((char[]){line[start + 2 * i], line[start + 2 * i + 1], 0}, NULL, 16);
          p_arena arena = {memory + 1, sizeof memory - 1, 0};
          p_result result;
          p_status status;
      %s
          free(frame);
        }
      }
      """;

  private static final String CALL =
      """
      if (call == %d) {
        %s m;
        status = %s(frame, size, %s&arena, &m, &result);
        if (status) printf("%%s at %%zu\\n", status == p_NEEDS_MORE ? "short" : "malformed", result.bit);
        else {
          print_%2$s(&m);
          printf("in %%zu = ", result.size);
          if (%s(&m, out, sizeof out, &result)) printf("refused "); else bytes(out, result.size);
          puts("");
        }
      }
      """;

  /** A type with its arguments, and frames for it. */
  public record Trial(String type, Map<String, String> arguments, List<byte[]> frames) {}

  private CProgram() {}

  /** Requires that C and the interpreter agree on every frame. */
  public static void compare(
      Interpreter interpreter, List<Trial> trials, String functions, Path folder)
      throws IOException {
    Spec spec = interpreter.spec();
    Target target = new Target("p", null, Map.of(), List.of(), false);
    new CBackend().generate(spec, target).writeTo(folder);
    List<StructType> roots = target.roots(spec);
    SourceParts parts = new SourceParts(new CNames("p", roots), spec);
    var unused = new Declarations(parts).generate(spec, roots);
    CNames names = parts.names;
    StringBuilder printers = new StringBuilder(functions);
    roots.forEach(
        root -> printers.append("void print_%1$s(const %1$s *m);\n".formatted(names.of(root))));
    roots.forEach(root -> printers.append(printer(names, root)));
    StringBuilder calls = new StringBuilder();
    List<String> input = new ArrayList<>();
    for (int i = 0; i < trials.size(); i++) {
      StructType type = interpreter.type(trials.get(i).type());
      String arguments =
          CBackend.arguments(type, interpreter.arguments(type, trials.get(i).arguments()), parts);
      calls.append(
          CALL.formatted(
              i,
              names.of(type),
              names.function(type, "parse"),
              arguments,
              names.function(type, "serialize")));
      for (byte[] frame : trials.get(i).frames()) {
        input.add(i + ":" + HexFormat.of().formatHex(frame));
      }
    }
    Files.writeString(folder.resolve("main.c"), MAIN.formatted(printers, calls));
    Files.write(folder.resolve("input"), input);
    Peer.run(
        "gcc",
        "-std=c99",
        "-pedantic",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-fsanitize=address,undefined",
        "-fno-sanitize-recover=all",
        "-o",
        folder + "/p",
        folder + "/p.c",
        folder + "/main.c");
    Peer.run("sh", "-c", "cd \"$0\" && ./p < input > output", folder.toString());
    List<String> output = Files.readAllLines(folder.resolve("output"));
    assertThat(output).hasSameSizeAs(input);
    int line = 0;
    for (Trial trial : trials) {
      MessageCodec codec = interpreter.codec(trial.type(), trial.arguments());
      for (byte[] frame : trial.frames()) {
        assertThat(output.get(line).strip())
            .as("%s %s", trial.type(), input.get(line++))
            .isEqualTo(expected(spec, codec, frame));
      }
    }
  }

  private static String expected(Spec spec, MessageCodec codec, byte[] frame) {
    BitReader in = new BitReader(frame);
    DynamicMessage message;
    try {
      message = codec.decode(in);
    } catch (DecodeException e) {
      return (e.needsMoreBytes() ? "short" : "malformed") + " at " + e.bit();
    }
    StringBuilder text = new StringBuilder();
    Subject.walk(
        spec,
        message,
        (variable, value) ->
            text.append(
                CNames.isMember(variable) ? variable.name() + "=" + show(value) + " " : ""));
    text.append("in ").append(in.bytesRead()).append(" = ");
    try {
      return (text + show(message.serialize())).strip();
    } catch (EncodeException e) {
      return text + "refused";
    }
  }

  private static String show(Object value) {
    if (value instanceof Double || value instanceof Float) {
      double real = ((Number) value).doubleValue();
      return "" + (Double.isNaN(real) ? -1 : Double.doubleToLongBits(real));
    }
    if (value instanceof String text) {
      return show(text.getBytes(StandardCharsets.UTF_8));
    }
    return value instanceof byte[] bytes
        ? HexFormat.of().formatHex(bytes)
        : value instanceof DynamicMessage message ? message.typeName() : value.toString();
  }

  private static String printer(CNames names, StructType root) {
    StringBuilder text =
        new StringBuilder("void print_%1$s(const %1$s *m) {\n(void)m;\n".formatted(names.of(root)));
    for (StructType leaf : root.family().filter(StructType::isLeaf).toList()) {
      text.append(root.isLeaf() ? "{\n" : "if " + names.isA("m", leaf) + " {\n");
      for (Step step : leaf.steps()) {
        if (step instanceof Step.Field field && CNames.isMember(field.variable())) {
          text.append(printer(names, field.variable()));
        }
      }
      text.append("}\n");
    }
    return text + "}\n";
  }

  private static String printer(CNames names, Variable variable) {
    String path = names.path("m", variable.owner());
    String value = path + names.member(variable);
    String guard =
        !variable.isNullable()
            ? ""
            : "if (" + (CNames.hasFlag(variable) ? path + names.flag(variable) : value) + ") ";
    Type type = variable.type();
    if (type instanceof Type.ArrayOf array) {
      guard += "for (size_t i = 0; i < " + value + ".count; i++) ";
      type = array.element();
      value = (type instanceof StructType ? "(&" : "(") + value + ".items[i])";
    }
    Type base = CNames.base(type);
    String print;
    if (type instanceof StructType struct) {
      String inner = value;
      print =
          struct
                  .root()
                  .family()
                  .filter(StructType::isLeaf)
                  .map(
                      leaf ->
                          (leaf.parent() == null ? "" : "if " + names.isA(inner, leaf) + " ")
                              + "printf(\""
                              + leaf
                              + " \");\n")
                  .collect(joining())
              + "print_"
              + names.of(struct.root())
              + "("
              + value
              + ");";
    } else if (base.isInteger()) {
      String number =
          type instanceof EnumType coded && names.isCoded(coded)
              ? "(" + value + " & 0xFFFFFFFF)"
              : value;
      print =
          base == Primitive.ULONG
              ? "printf(\"%llu \", (unsigned long long)" + number + ");"
              : "printf(\"%lld \", (long long)" + number + ");";
    } else {
      print =
          base.isReal()
              ? "real(" + value + ");"
              : base == Primitive.BOOL
                  ? "printf(" + value + " ? \"true \" : \"false \");"
                  : "bytes(" + value + ".data, " + value + ".size);";
    }
    return guard + "{\nprintf(\"" + variable.name() + "=\");\n" + print + "\n}\n";
  }
}
