package dev.ferrule.codegen.internal.c;

import static java.util.Objects.requireNonNull;

import dev.ferrule.codegen.internal.backend.Identifiers;
import dev.ferrule.codegen.internal.backend.RuntimeHelpers;
import dev.ferrule.codegen.internal.backend.Unsupported;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Reach;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What things are called in C, and which types they have. */
final class CNames {
  static final RuntimeHelpers RUNTIME =
      new RuntimeHelpers(
          RuntimeHelpers.resource(CNames.class, "runtime.c"),
          Pattern.compile(
              "(?m)^#define (\\w+)|^(?:static|bool|void) [^(=\n]*?([\\w$]+)[(\\[]|^(?:typedef .*)?} (\\w+);|(?:enum \\{|,) ([A-Z][A-Z_0-9]+)(?=,.*} \\w+;| } \\w+;)"),
          Pattern.compile("\"(?:\\\\.|[^\"\\\\])*+\"|/\\*[\\s\\S]*?\\*/|(?:\\.|->)\\w+"));

  /** The keywords of C and C++, and the macros that a header is likely to meet. */
  private static final Pattern KEYWORD =
      Pattern.compile(
          "auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while"
              + "|asm|typeof|bool|true|false|class|new|delete|this|private|protected|public|template|operator|namespace|virtual|friend|using|try|catch|throw|and|or|not|xor|explicit|export|mutable|typename"
              + "|NULL|EOF|errno|stdin|stdout|stderr|unix|linux|offsetof|\\w+_t|U?INT\\w+_(MIN|MAX|C)|SIZE_MAX");

  private static final Set<String> HELPERS = RUNTIME.names();
  private static final List<String> FIXED =
      List.of(
          "OK",
          "NEEDS_MORE",
          "PAST_LENGTH",
          "REJECTED",
          "MALFORMED",
          "OVER_LIMIT",
          "NO_ROOM",
          "INVALID",
          "H",
          "status",
          "result",
          "arena",
          "bytes",
          "text",
          "io",
          "read_bits",
          "peek_bits",
          "write_bits",
          "allocate",
          "refuse");

  private final String prefix;
  private final Identifiers globals = new Identifiers(CNames::isReserved);
  private final Map<StructType, Identifiers> members = new HashMap<>();
  private final Map<Variable, Layout> layouts = new HashMap<>();
  private final Set<EnumType> coded = new HashSet<>();

  /** Whether the byte order can be anything but big-endian where a field states none. */
  final boolean ordersVary;

  CNames(String prefix, List<StructType> roots) {
    this.prefix = prefix;
    FIXED.forEach(name -> globals.fresh(fixed(name)));
    List<Step> steps =
        roots.stream().flatMap(StructType::family).flatMap(StructType::ownSteps).toList();
    for (Step step : steps) {
      if (step instanceof Step.Field field) {
        field
            .layout()
            .parts()
            .forEach(
                part -> {
                  layouts.put(field.variable(), part);
                  if (part instanceof Layout.Enumerated byCode && byCode.property() != null) {
                    coded.add(byCode.type());
                  }
                });
      }
    }
    ordersVary = Reach.layouts(steps.stream()).anyMatch(Layout.Ordered.class::isInstance);
  }

  static boolean isReserved(String name) {
    return HELPERS.contains(name) || KEYWORD.matcher(name).matches();
  }

  /** A name that every header has. */
  String fixed(String name) {
    return prefix + "_" + name;
  }

  String exported(Object key, String name) {
    return globals.of(key, fixed(name));
  }

  String internal(Object key, String name) {
    return globals.of(key, name);
  }

  /** The struct of a root, or the constant that stands for a case. */
  String of(StructType type) {
    return exported(type, type.name());
  }

  String function(StructType root, String verb) {
    return exported(List.of(root, verb), root.name() + "_" + verb);
  }

  String of(EnumType.Entry entry) {
    return exported(List.of(entry.type(), entry.name()), entry.type().name() + "_" + entry.name());
  }

  /** Whether fields hold this enum by one of its parameters, so that codes can be unlisted. */
  boolean isCoded(EnumType type) {
    return coded.contains(type);
  }

  String type(Type type) {
    if (type instanceof StructType struct) {
      return "const " + of(struct.root()) + " *";
    }
    if (type instanceof EnumType enumeration) {
      return exported(type, enumeration.name());
    }
    if (type instanceof Type.ArrayOf array) {
      String element = element(array);
      return exported(
          List.of(element), element.replaceFirst("^" + prefix + "_|_t$", "") + "_array");
    }
    return switch ((Primitive) type) {
      case BOOL, ORDER, NULL -> "bool";
      case INT -> "int32_t";
      case LONG -> "int64_t";
      case ULONG -> "uint64_t";
      case FLOAT -> "float";
      case DOUBLE -> "double";
      case TEXT -> fixed("text");
      case BYTES -> fixed("bytes");
      case DYNAMIC, ERROR ->
          throw new Unsupported(
              "C needs a type for a function's result. Put it in a virtual field first.");
    };
  }

  /** Messages lie in their arrays, where elsewhere they are pointed to. */
  String element(Type array) {
    return array == Primitive.BYTES
        ? "uint8_t"
        : array.element() instanceof StructType struct ? of(struct.root()) : type(array.element());
  }

  /** The type in which expressions are computed. */
  String computed(Type type) {
    Type base = base(type);
    return base.isInteger() ? "int64_t" : base.isReal() ? "double" : type(type);
  }

  String type(Variable variable) {
    return variable.type().isInteger() && layouts.containsKey(variable)
        ? narrowest(layouts.get(variable), variable.type())
        : type(variable.type());
  }

  String narrowest(Layout layout, Type type) {
    if (!(layout instanceof Layout.Scalar scalar) || !type.isInteger()) {
      return type(type);
    }
    boolean unsigned =
        Set.of(Layout.Form.BYTE, Layout.Form.UINT, Layout.Form.BCD).contains(scalar.form());
    return (unsigned ? "uint" : "int")
        + Math.max(8, Integer.highestOneBit(2 * scalar.bits() - 1))
        + "_t";
  }

  static Type base(Type type) {
    return type instanceof EnumType enumeration ? enumeration.base().type() : type;
  }

  String zero(Type type) {
    Type base = base(type);
    if (base instanceof StructType) {
      return "NULL";
    }
    return base.isNumber()
        ? "0"
        : base.isArray() || base == Primitive.TEXT ? "(" + type(base) + "){NULL, 0}" : "false";
  }

  static boolean isMember(Variable variable) {
    return switch (variable.role()) {
      case DATA, RESERVED, DISCRIMINATOR, IMPLICIT, CHECKSUM -> true;
      case PARAMETER -> variable.isAccessible();
      case VIRTUAL ->
          variable.owner().ownSteps().anyMatch(new Step.Virtual(variable, true)::equals);
      case CONST, ASSERT, ABSTRACT, MARK, LOCAL -> false;
    };
  }

  /** Whether a bool says if there is a value. A reserved field has one if it is not as expected. */
  static boolean hasFlag(Variable variable) {
    return (variable.isNullable() && !(variable.type() instanceof StructType))
        || isExpected(variable);
  }

  static boolean isExpected(Variable variable) {
    return variable.role() == Variable.Role.RESERVED && variable.hasDefinition();
  }

  String member(Variable variable) {
    return membersOf(variable.owner()).of(variable, variable.name());
  }

  String flag(Variable variable) {
    return membersOf(variable.owner()).of(List.of(variable), "has_" + variable.name());
  }

  String member(StructType choice) {
    return membersOf(requireNonNull(choice.parent())).of(choice, choice.name());
  }

  /** What leads from a pointer to a message to the members of one of its cases. */
  String path(String message, StructType owner) {
    StructType parent = owner.parent();
    return parent == null ? message + "->" : path(message, parent) + "as." + member(owner) + ".";
  }

  /** Leaves are numbered in order, so those of a case make a range. */
  String isA(String message, StructType type) {
    List<StructType> leaves = type.family().filter(StructType::isLeaf).toList();
    String which = message + "->which";
    return leaves.size() == 1
        ? "(" + which + " == " + of(leaves.get(0)) + ")"
        : "("
            + which
            + " >= "
            + of(leaves.get(0))
            + " && "
            + which
            + " <= "
            + of(leaves.get(leaves.size() - 1))
            + ")";
  }

  private Identifiers membersOf(StructType type) {
    return members.computeIfAbsent(
        type,
        key ->
            new Identifiers(
                name ->
                    KEYWORD.matcher(name).matches()
                        || name.equals("which")
                        || name.equals("as")
                        || name.startsWith(prefix + "_")
                        || (HELPERS.contains(name) && name.matches("[A-Z_]+"))));
  }
}
