package dev.ferrule.core.internal.yaml;

import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Builds a tree from the library's events, since its own composer has no limit on depth. */
final class TreeBuilder {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_NODES = 1_000_000;
  private static final int MAX_CHARACTERS = 2 * SourceFile.MAX_BYTES;

  /** What an anchor names, and how much each alias of it adds to the document. */
  private record Anchored(Tree tree, long nodes, long characters, int depth) {}

  private final SourceFile file;
  private final Parser parser;
  private final Map<String, Anchored> anchors = new HashMap<>();

  /** The library counts code points; these are the ones that take two chars. */
  private final int[] wideCodePoints;

  private long nodes;
  private long characters;
  private int deepest;

  private TreeBuilder(SourceFile file) {
    String text = file.text();
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(MAX_CHARACTERS)
            .setBufferSize(text.length() + 1) // Refilling is quadratic in a long scalar.
            .build();
    int[] wide =
        IntStream.range(0, text.length())
            .filter(i -> Character.isHighSurrogate(text.charAt(i)))
            .toArray();
    this.file = file;
    this.parser = new ParserImpl(settings, new StreamReader(settings, text));
    this.wideCodePoints = IntStream.range(0, wide.length).map(i -> wide[i] - i).toArray();
  }

  static Tree build(SourceFile file) {
    TreeBuilder builder = new TreeBuilder(file);
    try {
      return builder.document();
    } catch (MarkedYamlEngineException e) {
      throw builder.syntaxError(e);
    } catch (ReaderException e) {
      throw new InvalidFileException(
          file.at(file.text().indexOf(e.getCodePoint())),
          String.format(
              Locale.ROOT,
              "YAML does not allow the character U+%04X. Remove it.",
              e.getCodePoint()));
    } catch (YamlEngineException | NumberFormatException e) {
      throw new InvalidFileException(file.name() + ": this is not YAML: " + e.getMessage(), e);
    }
  }

  private Tree document() {
    parser.next();
    if (!skip(Event.ID.DocumentStart)) {
      throw new InvalidFileException(file.at(0), "The file is empty. Is it the right one?");
    }
    Tree root = node(1);
    parser.next();
    while (skip(Event.ID.DocumentStart)) {
      Tree extra = node(1);
      if (!(extra instanceof Tree.Scalar scalar && scalar.isBlank())) {
        throw new InvalidFileException(
            extra.location(), "A second document starts here. Keep one to a file.");
      }
      parser.next();
    }
    return root;
  }

  private Tree node(int depth) {
    NodeEvent event = (NodeEvent) parser.next();
    Location location = at(event.getStartMark());
    if (event instanceof AliasEvent alias) {
      return aliased(alias.getAlias().getValue(), location, depth);
    }
    long nodesBefore = nodes;
    long charactersBefore = characters;
    int deepestBefore = deepest;
    deepest = 0;
    grow(location, 1, event instanceof ScalarEvent scalar ? scalar.getValue().length() : 0, depth);
    Tree tree = content(event, location, depth);
    Anchored anchored =
        new Anchored(tree, nodes - nodesBefore, characters - charactersBefore, deepest - depth);
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
    deepest = Math.max(deepest, deepestBefore);
    return tree;
  }

  private Tree content(NodeEvent event, Location location, int depth) {
    if (event instanceof ScalarEvent scalar) {
      return new Tree.Scalar(location, scalar.getValue(), scalar.getScalarStyle());
    }
    if (event.getEventId() == Event.ID.SequenceStart) {
      List<Tree> items = new ArrayList<>();
      while (!skip(Event.ID.SequenceEnd)) {
        items.add(node(depth + 1));
      }
      return new Tree.Sequence(location, items);
    }
    List<Tree.Pair> pairs = new ArrayList<>();
    while (!skip(Event.ID.MappingEnd)) {
      pairs.add(new Tree.Pair(node(depth + 1), node(depth + 1)));
    }
    return new Tree.Mapping(location, pairs);
  }

  private Tree aliased(String name, Location location, int depth) {
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      throw new InvalidFileException(
          location,
          "No anchor " + Texts.quote(name) + " ends above. Put text that starts with * in quotes.");
    }
    grow(location, anchored.nodes(), anchored.characters(), depth + anchored.depth());
    return anchored.tree();
  }

  private void grow(Location location, long moreNodes, long moreCharacters, int depth) {
    nodes += moreNodes;
    characters += moreCharacters;
    deepest = Math.max(deepest, depth);
    if (depth > MAX_DEPTH) {
      throw new InvalidFileException(
          location, "This is nested more than " + MAX_DEPTH + " levels deep. Flatten it.");
    }
    if (nodes > MAX_NODES || characters > MAX_CHARACTERS) {
      throw new InvalidFileException(
          location,
          "With its aliases written out, the file is over the limit of "
              + MAX_NODES
              + " items or "
              + (MAX_CHARACTERS >> 20)
              + " MiB. Split it.");
    }
  }

  private boolean skip(Event.ID id) {
    boolean found = parser.checkEvent(id);
    if (found) {
      parser.next();
    }
    return found;
  }

  private InvalidFileException syntaxError(MarkedYamlEngineException e) {
    String problem = String.valueOf(e.getProblem());
    Location found = at(e.getProblemMark());
    Location begun = e.getContextMark().isPresent() ? at(e.getContextMark()) : found;
    String context = String.valueOf(e.getContext());
    int hardSpace = file.text().lastIndexOf(":\u00A0", found.offset());
    if (file.text().startsWith("\t", found.offset())) {
      return new InvalidFileException(found, "YAML does not allow a tab here. Use spaces.");
    } else if (hardSpace >= 0 && file.at(hardSpace).line() >= begun.line() - 1) {
      return new InvalidFileException(
          file.at(hardSpace + 1), "This is a no-break space. Type a plain one.");
    } else if (file.text().startsWith("```", found.offset())) {
      return new InvalidFileException(found, "This line is Markdown, not YAML. Remove it.");
    } else if (problem.contains("escape")) {
      return new InvalidFileException(
          found, "In double quotes a backslash starts an escape. Use single quotes.");
    } else if (context.contains("quoted scalar")) {
      return new InvalidFileException(begun, "This quote is never closed. Close it.");
    } else if (context.contains("simple key")) {
      return new InvalidFileException(
          begun, "Expected 'key: value', with a space after the colon.");
    } else if (problem.contains("mapping values are not allowed")) {
      return new InvalidFileException(
          found, "No key can end here. Check the indentation, or put text with ': ' in quotes.");
    } else if (context.contains("flow")) {
      return new InvalidFileException(
          found, "Expected a comma or the end of the bracket opened on line " + begun.line() + ".");
    }
    return new InvalidFileException(
        found,
        "This is not valid YAML: "
            + Texts.printable(problem)
            + ". Check the indentation and the quotes, here and on the line above.");
  }

  private Location at(Optional<Mark> mark) {
    int codePoints = mark.map(Mark::getIndex).orElse(0);
    int found = Arrays.binarySearch(wideCodePoints, codePoints);
    return file.at(codePoints + (found >= 0 ? found : -found - 1));
  }
}
