package dev.ferrule.codegen.internal.mspec;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeSpec;
import dev.ferrule.codegen.internal.Javadoc;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.mspec.internal.write.Writing;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.Message;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Builds a record for a leaf, and a sealed interface for a type with cases. */
final class MessageClass {
  /** For a type whose form depends on its place in an array. */
  static final List<ParameterSpec> ITEM_PARAMETERS =
      List.of(
          ParameterSpec.builder(int.class, "curItem").build(),
          ParameterSpec.builder(boolean.class, "lastItem").build());

  /** Java allows 255, of which the reader and the place in an array take three. */
  private static final int MAX_PARAMETER_SLOTS = 252;

  private final StructType type;
  private final JavaNames names;
  private final ClassName self;
  private final Writing writing;
  private final MainParts mainParts;
  private final Expressions expressions;
  private final TypeSpec.Builder java;

  MessageClass(StructType type, JavaNames names, Writing writing, MainParts mainParts) {
    this.mainParts = mainParts;
    this.writing = writing;
    this.type = type;
    this.names = names;
    this.self = names.classOf(type);
    this.expressions = new Expressions(names).inside(type);
    this.java =
        type.isLeaf()
            ? TypeSpec.recordBuilder(self)
            : TypeSpec.interfaceBuilder(self).addModifiers(Modifier.SEALED);
  }

  static void requireFewEnough(StructType type, List<Variable> variables) {
    Set<Type> wide = Set.of(Primitive.LONG, Primitive.ULONG, Primitive.DOUBLE);
    if (variables.stream().mapToInt(v -> wide.contains(v.type()) ? 2 : 1).sum()
        > MAX_PARAMETER_SLOTS) {
      throw new InvalidFileException(
          type.location(),
          type
              + " has more fields than a Java record can hold. Group some into types of their own.");
    }
  }

  TypeSpec build() {
    StructType parent = type.parent();
    java.addModifiers(Modifier.PUBLIC)
        .addJavadoc(Javadoc.of(type.doc()))
        .addSuperinterface(parent == null ? ClassName.get(Message.class) : names.classOf(parent));
    if (type.isLeaf()) {
      components();
    }
    if (parent == null) {
      entryPoints();
    }
    java.addMethod(new ParseMethod(type, names).build());
    type.variables().stream().filter(Variable::isAccessible).forEach(this::accessor);
    if (parent == null && type.traits().usesItem()) {
      placeInArray();
    }
    if (parent == null && !writing.given(type).isEmpty()) {
      withoutArguments();
    }
    if (type.isLeaf()) {
      type.members().forEach(this::determined);
      boolean inherited = parent != null || !type.traits().usesItem();
      java.addMethod(lengthInBits(inherited).addCode(LengthMethod.of(type, names)).build());
      SerializeMethod serialize = new SerializeMethod(type, names);
      MethodSpec.Builder header =
          writing.given(type).isEmpty() ? serialize(inherited) : serializeWith(serialize);
      List<MethodSpec> helpers =
          mainParts
              .of(type)
              .map(part -> new MainPartMethods(type, part, names).build(serialize))
              .orElse(List.of());
      java.addMethod(header.addCode(serialize.body(writing.steps(type))).build());
      java.addMethods(helpers);
      readBack();
      java.addMethods(new ValueMethods(type, names).build());
    } else {
      type.cases().forEach(choice -> java.addPermittedSubclass(names.classOf(choice)));
    }
    return java.build();
  }

  private void components() {
    List<Variable> components = type.components();
    requireFewEnough(type, components);
    MethodSpec.Builder canonical = MethodSpec.constructorBuilder();
    MethodSpec.Builder brief =
        MethodSpec.constructorBuilder()
            .addModifiers(Modifier.PUBLIC)
            .addJavadoc("With the reserved fields as the spec expects them.\n");
    List<CodeBlock> arguments = new ArrayList<>();
    String gap = type.doc().isEmpty() ? "" : "\n";
    for (Variable component : components) {
      ParameterSpec parameter = names.parameter(component, names.accessor(component));
      canonical.addParameter(parameter);
      if (!component.doc().isEmpty()) {
        java.addJavadoc("$L@param $N $L\n", gap, parameter, Javadoc.escape(component.doc()));
        gap = "";
      }
      if (isExpected(component)) {
        arguments.add(expressions.block(component.definition()));
      } else {
        brief.addParameter(parameter);
        arguments.add(CodeBlock.of("$N", parameter));
      }
    }
    java.recordConstructor(canonical.build());
    if (components.stream().anyMatch(MessageClass::isExpected)) {
      java.addMethod(brief.addStatement("this($L)", Code.list(arguments)).build());
    }
  }

  static boolean isExpected(Variable variable) {
    return variable.role() == Role.RESERVED && variable.hasDefinition();
  }

  private void entryPoints() {
    Body locals = new Body(names);
    List.of("bytes", "offset", "length").forEach(locals::local);
    List<ParameterSpec> parameters =
        type.parameters().stream()
            .map(p -> names.parameter(p, locals.local(names.accessor(p))))
            .toList();
    String message = locals.local("message");
    String arguments = parameters.stream().map(p -> ", " + p.name()).collect(joining());
    java.addMethod(
        parse("Parses from the start of an array. Bytes may be left over.")
            .addParameter(byte[].class, "bytes")
            .addParameters(parameters)
            .addStatement("return parse(new $T(bytes)$L)", BitReader.class, arguments)
            .build());
    java.addMethod(
        parse("Parses from the start of a slice. Bytes may be left over.")
            .addParameter(byte[].class, "bytes")
            .addParameter(int.class, "offset")
            .addParameter(int.class, "length")
            .addParameters(parameters)
            .addStatement(
                "return parse(new $T(bytes, offset, length)$L)", BitReader.class, arguments)
            .build());
    java.addMethod(
        parse("parseExactly", "Parses an array that must hold this message and nothing else.")
            .addParameter(byte[].class, "bytes")
            .addParameters(parameters)
            .addStatement("$1T in = new $1T(bytes)", BitReader.class)
            .addStatement("$T $N = parse(in$L)", self, message, arguments)
            .addStatement("in.requireNoBytesLeft()")
            .addStatement("return $N", message)
            .build());
    if (type.traits().usesItem()) {
      java.addMethod(
          parse("Parses one that is in no array.")
              .addParameter(BitReader.class, "in")
              .addParameters(parameters)
              .addStatement("return parse(in$L, $L)", arguments, Expressions.NO_ITEM)
              .build());
    }
  }

  private MethodSpec.Builder parse(String doc) {
    return parse("parse", doc);
  }

  private MethodSpec.Builder parse(String name, String doc) {
    return MethodSpec.methodBuilder(name)
        .addJavadoc("$L\n", doc)
        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
        .returns(self);
  }

  private void accessor(Variable variable) {
    if (variable.isDerived()) {
      Expr definition = variable.definition();
      Code value =
          definition instanceof Expr.Literal literal
              ? expressions.literal(literal, true)
              : expressions.code(definition);
      java.addMethod(concrete(getter(variable)).addStatement("return $L", value.block()).build());
    } else if (!type.isLeaf()) {
      java.addMethod(getter(variable).addModifiers(Modifier.ABSTRACT).build());
    }
  }

  private void determined(Variable variable) {
    Expr.Literal value = type.determined(variable);
    boolean open = variable.role() == Role.DISCRIMINATOR || variable.role() == Role.PARAMETER;
    if (open && variable.isAccessible() && value != null) {
      java.addMethod(
          getter(variable)
              .addAnnotation(Override.class)
              .addStatement("return $L", expressions.literal(value, true).block())
              .build());
    }
  }

  private MethodSpec.Builder getter(Variable variable) {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(names.accessor(variable))
            .addJavadoc(Javadoc.of(variable.doc()))
            .addModifiers(Modifier.PUBLIC)
            .returns(names.typeOf(variable));
    return variable.isNullable() ? method.addAnnotation(dev.ferrule.wire.Nullable.class) : method;
  }

  /** The methods of {@link Message} stand for a message that is in no array. */
  private void placeInArray() {
    java.addMethod(
        concrete(override("lengthInBits"))
            .returns(int.class)
            .addStatement("return lengthInBits($L)", Expressions.NO_ITEM)
            .build());
    java.addMethod(
        concrete(override("serialize"))
            .addParameter(BitWriter.class, "out")
            .addStatement("serialize(out, $L)", Expressions.NO_ITEM)
            .build());
    if (!type.isLeaf()) {
      java.addMethod(lengthInBits(false).addModifiers(Modifier.ABSTRACT).build());
      if (writing.given(type).isEmpty()) {
        java.addMethod(serialize(false).addModifiers(Modifier.ABSTRACT).build());
      }
    }
  }

  /** An outermost message does not know the arguments that it will be read with. */
  private void withoutArguments() {
    boolean usesItem = type.traits().usesItem();
    java.addMethod(
        concrete(serialize(!usesItem))
            .addStatement(
                "$L(out$L$L)",
                SerializeMethod.WITH_ARGUMENTS,
                ", null".repeat(writing.given(type).size()),
                usesItem ? CodeBlock.of(", $L", Expressions.OWN_ITEM) : "")
            .build());
    if (!type.isLeaf()) {
      java.addMethod(
          serializeWith(new SerializeMethod(type, names)).addModifiers(Modifier.ABSTRACT).build());
    }
  }

  private MethodSpec.Builder serializeWith(SerializeMethod serialize) {
    MethodSpec.Builder method = method(SerializeMethod.WITH_ARGUMENTS, type.parent() != null);
    if (type.parent() == null) {
      method.addJavadoc(
          "Appends this message, if parsing it with these arguments gives it back. Null is unknown.\n");
    }
    return withItem(
        method
            .addParameter(BitWriter.class, "out")
            .addParameters(serialize.parameters(writing.given(type))));
  }

  private void readBack() {
    List<CodeBlock> parsers = new ArrayList<>();
    for (List<Expr> arguments : writing.readBack(type)) {
      List<CodeBlock> all =
          Stream.concat(Stream.of(CodeBlock.of("in")), arguments.stream().map(expressions::block))
              .toList();
      parsers.add(CodeBlock.of("in -> $T.parse($L)", names.classOf(type.root()), Code.list(all)));
    }
    if (!parsers.isEmpty()) {
      java.addMethod(
          override("serialize")
              .returns(byte[].class)
              .addParameter(ByteOrder.class, "order")
              .addStatement(
                  "return $T.serialize(this, order, $L, () -> $T.of($L))",
                  BitWriter.class,
                  writing.looksPastItsEnd(type),
                  List.class,
                  Code.list(parsers))
              .build());
    }
  }

  private MethodSpec.Builder lengthInBits(boolean inherited) {
    return withItem(method("lengthInBits", inherited).returns(int.class));
  }

  private MethodSpec.Builder serialize(boolean inherited) {
    return withItem(method("serialize", inherited).addParameter(BitWriter.class, "out"));
  }

  private MethodSpec.Builder withItem(MethodSpec.Builder method) {
    return type.traits().usesItem() ? method.addParameters(ITEM_PARAMETERS) : method;
  }

  private MethodSpec.Builder concrete(MethodSpec.Builder method) {
    return type.isLeaf() ? method : method.addModifiers(Modifier.DEFAULT);
  }

  private static MethodSpec.Builder method(String name, boolean inherited) {
    return inherited
        ? override(name)
        : MethodSpec.methodBuilder(name).addModifiers(Modifier.PUBLIC);
  }

  static MethodSpec.Builder override(String name) {
    return MethodSpec.methodBuilder(name)
        .addAnnotation(Override.class)
        .addModifiers(Modifier.PUBLIC);
  }
}
