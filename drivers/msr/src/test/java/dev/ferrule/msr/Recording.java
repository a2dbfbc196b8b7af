package dev.ferrule.msr;

import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Folders;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One recorded connection to pdserv 3.0.99. */
public record Recording(List<Turn> turns) {
  /** What one side sent before the other spoke. */
  public record Turn(boolean fromClient, String data) {}

  public static Recording named(String name) {
    return new Recording(
        SourceFile.read(Folders.shared("data/msr/" + name + ".jsonl"))
            .text()
            .lines()
            .map(line -> Json.parse(line).asStruct())
            .map(
                turn ->
                    new Turn(turn.get("from").asText().equals("client"), turn.get("data").asText()))
            .toList());
  }

  public static List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(Folders.shared("data/msr"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".jsonl"))
          .map(name -> name.replace(".jsonl", ""))
          .sorted()
          .toList();
    }
  }

  public String serverSide() {
    return turns.stream()
        .filter(turn -> !turn.fromClient)
        .map(Turn::data)
        .collect(Collectors.joining());
  }
}
