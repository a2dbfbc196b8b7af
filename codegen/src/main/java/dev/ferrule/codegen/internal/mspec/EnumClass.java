package dev.ferrule.codegen.internal.mspec;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.ferrule.codegen.internal.Javadoc;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.codec.Ops;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Builds a class of constants: a Java enum could not hold the values that the spec lacks. */
final class EnumClass {
  /** A class's initializer has room for little more. */
  private static final int MAX_ENTRIES = 3000;

  private final EnumType type;
  private final JavaNames names;
  private final ClassName self;
  private final TypeName base;
  private final Expressions expressions;
  private final List<EnumType.Entry> entries;
  private final TypeSpec.Builder java;

  EnumClass(EnumType type, JavaNames names) {
    this.type = type;
    this.names = names;
    this.self = names.classOf(type);
    this.base = names.typeOf(type.base().type());
    this.expressions = new Expressions(names);
    this.entries = List.copyOf(type.entries().values());
    this.java = TypeSpec.classBuilder(self).addModifiers(Modifier.PUBLIC, Modifier.FINAL);
  }

  /** The properties by which some {@code enum} field is read. */
  static Set<EnumType.Property> propertiesOnWire(Spec spec) {
    Set<EnumType.Property> properties = Collections.newSetFromMap(new IdentityHashMap<>());
    spec.types().values().stream()
        .flatMap(StructType::ownSteps)
        .flatMap(step -> step instanceof Step.Field field ? field.layout().parts() : Stream.empty())
        .forEach(
            part -> {
              if (part instanceof Layout.Enumerated e && e.property() != null) {
                properties.add(e.property());
              }
            });
    return properties;
  }

  static String finder(EnumType.Property property) {
    return "by" + Character.toUpperCase(property.name().charAt(0)) + property.name().substring(1);
  }

  TypeSpec build(Set<EnumType.Property> onWire) {
    if (entries.size() > MAX_ENTRIES) {
      throw new InvalidFileException(
          type.location(),
          type + " has over " + MAX_ENTRIES + " entries, which is too many for Java. Split it.");
    }
    java.addJavadoc(Javadoc.of(type.doc())).addSuperinterface(EnumValue.class);
    for (int i = 0; i < entries.size(); i++) {
      EnumType.Entry entry = entries.get(i);
      java.addField(
          FieldSpec.builder(self, constant(entry), Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
              .addJavadoc(Javadoc.of(entry.doc()))
              .initializer("new $T($L, $S, $L)", self, i, entry.name(), valueOf(entry))
              .build());
    }
    state();
    factories();
    type.properties().stream().filter(onWire::contains).forEach(this::byProperty);
    type.properties().forEach(this::property);
    valueMethods();
    return java.build();
  }

  private void state() {
    java.addField(int.class, "ordinal", Modifier.PRIVATE, Modifier.FINAL)
        .addField(String.class, "name", Modifier.PRIVATE, Modifier.FINAL)
        .addField(base, "value", Modifier.PRIVATE, Modifier.FINAL)
        .addMethod(
            MethodSpec.constructorBuilder()
                .addModifiers(Modifier.PRIVATE)
                .addParameter(int.class, "ordinal")
                .addParameter(String.class, "name")
                .addParameter(base, "value")
                .addCode("this.ordinal = ordinal;\nthis.name = name;\nthis.value = value;\n")
                .build());
  }

  private void factories() {
    java.addMethod(
        factory("of", base)
            .addJavadoc("The first entry with this value, or else an unknown one that keeps it.\n")
            .addCode(lookUp(type.base().type(), entry -> entry.rawValue()))
            .addStatement("return new $T(-1, null, value)", self)
            .build());
    java.addMethod(
        MethodSpec.methodBuilder("entries")
            .addJavadoc("All entries, in the spec's order.\n")
            .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
            .returns(ParameterizedTypeName.get(ClassName.get(List.class), self))
            .addStatement(
                "return $T.of($L)",
                List.class,
                Code.list(entries.stream().map(e -> CodeBlock.of("$N", constant(e))).toList()))
            .build());
    java.addMethod(
        MethodSpec.methodBuilder("from")
            .addModifiers(Modifier.STATIC)
            .returns(self)
            .addParameter(Object.class, "value")
            .beginControlFlow("if (value == null || value instanceof $T)", self)
            .addStatement("return ($T) value", self)
            .endControlFlow()
            .addStatement(
                "return of($L)",
                expressions.fromDynamic(Code.of("value"), type.base().type()).block())
            .build());
  }

  private void byProperty(EnumType.Property property) {
    MethodSpec.Builder method =
        factory(finder(property), names.typeOf(property.type()))
            .addJavadoc("The first entry with this $L.\n", property.name())
            .addCode(lookUp(property.type(), entry -> entry.get(property)));
    if (type.keepsUnknown(property)) {
      method.addStatement("return new $T(-1, null, value)", self);
    } else {
      method.addStatement(
          "throw $T.noEntry($S, $S, value)", Ops.class, type.name(), property.name());
    }
    java.addMethod(method.build());
  }

  private MethodSpec.Builder factory(String name, TypeName parameter) {
    return MethodSpec.methodBuilder(name)
        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
        .returns(self)
        .addParameter(parameter, "value");
  }

  /** Returns the first entry whose key is {@code value}. Java switches on ints and strings only. */
  private CodeBlock lookUp(Type keyType, Function<EnumType.Entry, @Nullable Object> keyOf) {
    CodeBlock.Builder tests = CodeBlock.builder();
    CodeBlock.Builder cases = CodeBlock.builder();
    Set<Object> seen = new HashSet<>();
    for (EnumType.Entry entry : entries) {
      Object key = keyOf.apply(entry);
      if (key == null || !seen.add(key)) {
        continue;
      }
      boolean small = key instanceof Long number && number.intValue() == number;
      CodeBlock literal =
          expressions.literal(new Expr.Literal(key, small ? Primitive.INT : keyType), true).block();
      if (small || key instanceof String) {
        cases.addStatement("case $L: return $N", literal, constant(entry));
      } else {
        tests
            .beginControlFlow("if (value == $L)", literal)
            .addStatement("return $N", constant(entry))
            .endControlFlow();
      }
    }
    if (cases.isEmpty()) {
      return tests.build();
    }
    boolean wide = names.typeOf(keyType).equals(TypeName.LONG);
    if (wide) {
      tests.beginControlFlow("if (value == (int) value)");
    }
    tests
        .beginControlFlow("switch ($Lvalue)", wide ? "(int) " : "")
        .add(cases.build())
        .endControlFlow();
    return (wide ? tests.endControlFlow() : tests).build();
  }

  /** A switch rather than a field, since entries may name each other in any order. */
  private void property(EnumType.Property property) {
    boolean nullable = type.isNullable(property);
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(names.member(type, property.name()))
            .addJavadoc("Throws for a value that is not {@linkplain #isKnown known}.\n")
            .addModifiers(Modifier.PUBLIC)
            .returns(names.typeOf(property.type(), nullable))
            .beginControlFlow("switch (ordinal)");
    for (int i = 0; i < entries.size(); i++) {
      method.addStatement(
          "case $L: return $L",
          i,
          expressions.block(entries.get(i).constants().get(property.index())));
    }
    method
        .addStatement(
            "default: throw $T.unknown($S, this, $S)", Ops.class, type.name(), property.name())
        .endControlFlow();
    java.addMethod(
        (nullable ? method.addAnnotation(dev.ferrule.wire.Nullable.class) : method).build());
  }

  private void valueMethods() {
    boolean text = !base.isPrimitive();
    java.addMethod(
            MethodSpec.methodBuilder("value")
                .addModifiers(Modifier.PUBLIC)
                .returns(base)
                .addStatement("return value")
                .build())
        .addMethod(returning("isKnown", TypeName.BOOLEAN, "ordinal >= 0").build())
        .addMethod(
            returning(
                    "name",
                    ClassName.get(String.class),
                    "isKnown() ? name : $T.valueOf(value)",
                    String.class)
                .build())
        .addMethod(
            returning(
                    "rawValue",
                    ClassName.OBJECT,
                    base.equals(TypeName.INT) ? "(long) value" : "value")
                .build())
        .addMethod(
            returning("withValue", self, "from(rawValue)")
                .addParameter(Object.class, "rawValue")
                .build())
        .addMethod(
            returning(
                    "equals",
                    TypeName.BOOLEAN,
                    "other instanceof $T that && $L && isKnown() == that.isKnown()",
                    self,
                    text ? "value.equals(that.value)" : "value == that.value")
                .addParameter(Object.class, "other")
                .build())
        .addMethod(returning("hashCode", TypeName.INT, "rawValue().hashCode()").build())
        .addMethod(returning("toString", ClassName.get(String.class), "name()").build());
  }

  private static MethodSpec.Builder returning(
      String name, TypeName result, String format, Object... arguments) {
    return MessageClass.override(name).returns(result).addStatement("return " + format, arguments);
  }

  private String constant(EnumType.Entry entry) {
    return names.member(type, entry.name());
  }

  private CodeBlock valueOf(EnumType.Entry entry) {
    return expressions
        .literal(new Expr.Literal(entry.rawValue(), type.base().type()), true)
        .block();
  }
}
