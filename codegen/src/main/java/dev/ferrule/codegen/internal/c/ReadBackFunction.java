package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.StructType;
import java.util.List;

/**
 * The function that parses what was written, where only that can tell if the message comes back.
 */
final class ReadBackFunction {
  private final Scope scope;
  private final Body body;
  private final StructType root;

  ReadBackFunction(SourceParts parts, Body body, StructType root) {
    this.scope = new Scope(parts, body, Scope.Mode.MEASURING, "m", root);
    this.body = body;
    this.root = root;
  }

  static boolean isNeeded(SourceParts parts, StructType root) {
    return root.family().anyMatch(leaf -> leaf.isLeaf() && !parts.writing.readBack(leaf).isEmpty());
  }

  void generate() {
    body.parameter(scope.names.type(root), "m");
    body.add("if (!io->doubted) return true;");
    List<StructType> leaves = root.family().filter(StructType::isLeaf).toList();
    if (leaves.stream().map(scope.parts.writing::readBack).distinct().count() == 1) {
      readBack(leaves.get(0));
    } else {
      scope.forEachLeaf(this::readBack);
    }
  }

  /** One of the ways in which the message may be read must give it back. */
  private void readBack(StructType leaf) {
    List<List<Expr>> ways = scope.parts.writing.readBack(leaf);
    if (ways.isEmpty()) {
      return;
    }
    String parsed = body.fresh("parsed");
    body.add(scope.names.of(root) + " " + parsed + " = {0};");
    for (List<Expr> way : ways) {
      String again = body.local(scope.names.fixed("io"), "again", "reader_of(io)");
      String read =
          scope.parts.reader(root)
              + "("
              + Scope.pass("&" + again, "&" + parsed, root, Scope.NO_ITEM)
              + scope.of("m", leaf).arguments(root, way)
              + ")";
      String same = scope.parts.comparer(root) + "(io, m, &" + parsed + ")";
      body.add("if (" + read + " && " + same + ") return true;");
      if (scope.parts.writing.looksPastItsEnd(leaf)) {
        body.add(
            "if (" + again + ".status == " + scope.names.fixed("NEEDS_MORE") + ") return true;");
      }
      body.add(
          "if (" + again + ".status == " + scope.names.fixed("NO_ROOM") + ") return no_room(io);");
    }
    body.refuseIf("true", "parsing these bytes would not give this message back");
  }
}
