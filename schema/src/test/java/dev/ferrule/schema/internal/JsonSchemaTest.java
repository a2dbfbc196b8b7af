package dev.ferrule.schema.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Folders;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the JSON Schema for editors in step with the loader, which lists its keys in errors. */
class JsonSchemaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                       | {zzz: 1}
          block        | {description: a, schemaFeatureLevel: 2, blocks: [{zzz: 1}]}
          field        | {description: a, schemaFeatureLevel: 2, blocks: [{id: a, fields: [{zzz: 1}]}]}
          test         | {description: a, schemaFeatureLevel: 2, blocks: [], tests: [{zzz: 1}]}
          input        | {description: a, schemaFeatureLevel: 2, blocks: [], tests: [{id: a, blocks: [], input: [{zzz: 1}]}]}
          expectations | {description: a, schemaFeatureLevel: 2, blocks: [], tests: [{id: a, input: [], blocks: [{zzz: 1}]}]}
          """)
  void hasTheKeysThatTheLoaderTakesAndNeeds(String definition, String yaml) throws IOException {
    Map<String, Value> top =
        Json.parse(Files.readString(Folders.repository("schema/modbus-schema.json"))).asStruct();
    Map<String, Value> level =
        definition == null ? top : top.get("definitions").asStruct().get(definition).asStruct();
    String errors = catchThrowable(() -> Schema.parse(SourceFile.of("a", yaml))).getMessage();

    assertThat(
            found("The keys here are (.*)\\.", errors)
                .flatMap(Pattern.compile(", ")::splitAsStream))
        .containsExactlyInAnyOrderElementsOf(level.get("properties").asStruct().keySet());
    assertThat(found("The key '(\\w+)' is missing", errors))
        .containsExactlyInAnyOrderElementsOf(
            level.get("required").asList().stream().map(Value::asText).toList());
  }

  private static Stream<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }
}
