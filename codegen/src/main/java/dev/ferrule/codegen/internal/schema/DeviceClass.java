package dev.ferrule.codegen.internal.schema;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.ferrule.codegen.internal.Javadoc;
import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.Block;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The class of a device: an inner class for each block, and the few methods that they share. */
final class DeviceClass {
  private static final TypeName SOURCE =
      ParameterizedTypeName.get(Function.class, String.class, Reading.class);

  private final Schema schema;
  private final ClassName name;
  private final TypeSpec.Builder type;
  private final Identifiers methods = new Identifiers("snapshot");

  DeviceClass(Schema schema, ClassName name) {
    this.schema = schema;
    this.name = name;
    this.type = TypeSpec.classBuilder(name).addModifiers(PUBLIC, FINAL);
  }

  TypeSpec build() {
    type.addJavadoc(Javadoc.of(schema.description().strip()))
        .addJavadoc(
            """

            <p>Each accessor asks the device; {@link #snapshot} asks for all values at once. One
            that gets no value throws a {@link dev.ferrule.core.DeviceException} with the reason.
            A setter writes once, and throws as {@link $T#write(String, Object)} does.
            """,
            Device.class)
        .addField(Device.class, "device", PRIVATE, FINAL)
        .addField(SOURCE, "readings", PRIVATE, FINAL);
    addConstructors();
    type.addMethod(snapshot());
    schema.blocks().forEach(this::addBlock);
    return type.addMethod(read()).addMethod(write()).addMethod(requireUnit()).build();
  }

  private void addConstructors() {
    type.addMethod(
        MethodSpec.constructorBuilder()
            .addJavadoc("Takes a device that was opened with this schema. The caller closes it.\n")
            .addModifiers(PUBLIC)
            .addParameter(Device.class, "device")
            .addStatement("this(device, device::read)")
            .build());
    type.addMethod(
        MethodSpec.constructorBuilder()
            .addModifiers(PRIVATE)
            .addParameter(Device.class, "device")
            .addParameter(SOURCE, "readings")
            .addStatement("this.device = device")
            .addStatement("this.readings = readings")
            .build());
  }

  private MethodSpec snapshot() {
    return MethodSpec.methodBuilder("snapshot")
        .addJavadoc(
            """
            Reads all values in the fewest requests. The result's accessors keep giving these
            values, whatever is written later.
            """)
        .addModifiers(PUBLIC)
        .returns(name)
        .addStatement(
            "$T<$T> points =\ndevice.points().stream().filter(point -> point.access().readable()).toList()",
            List.class,
            Point.class)
        .addStatement(
            "$T<$T, $T> taken = new $T<>()", Map.class, String.class, Reading.class, HashMap.class)
        .addStatement(
            "device.read(points).forEach(reading -> taken.put(reading.point().name(), reading))")
        .addStatement(
            "return new $T(device, name -> taken.containsKey(name) ? taken.get(name) : device.read(name))",
            name)
        .build();
  }

  private void addBlock(Block block) {
    List<Field> fields = block.fields().stream().filter(field -> !field.system()).toList();
    if (fields.isEmpty()) {
      return;
    }
    String method = methods.method(block.id());
    String simpleName = Identifiers.capitalized(method) + "Block";
    ClassName inner =
        name.nestedClass(simpleName.equals(name.simpleName()) ? simpleName + "_" : simpleName);
    String description = block.description().isBlank() ? block.id() : block.description().strip();
    type.addMethod(
        MethodSpec.methodBuilder(method)
            .addJavadoc(Javadoc.of(description))
            .addModifiers(PUBLIC)
            .returns(inner)
            .addStatement("return new $T()", inner)
            .build());
    TypeSpec.Builder members =
        TypeSpec.classBuilder(inner)
            .addJavadoc(Javadoc.of(description))
            .addModifiers(PUBLIC, FINAL)
            .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
    Identifiers accessors =
        new Identifiers(Accessors.READ, Accessors.WRITE); // They would hide these.
    fields.forEach(field -> members.addMethods(Accessors.of(field, accessors.method(field.id()))));
    type.addType(members.build());
  }

  private static MethodSpec read() {
    return helper(Accessors.READ)
        .returns(Value.class)
        .addStatement("$T reading = readings.apply(name)", Reading.class)
        .addStatement("$T value = reading.value()", Value.class)
        .addStatement("requireUnit(reading.point(), unit)")
        .addStatement("return value")
        .build();
  }

  private static MethodSpec write() {
    return helper(Accessors.WRITE)
        .addParameter(Object.class, "value")
        .addStatement("requireUnit(device.point(name), unit)")
        .addStatement("device.write(name, value)")
        .build();
  }

  private static MethodSpec.Builder helper(String name) {
    return MethodSpec.methodBuilder(name)
        .addModifiers(PRIVATE)
        .addParameter(String.class, "name")
        .addParameter(String.class, "unit");
  }

  private static MethodSpec requireUnit() {
    return MethodSpec.methodBuilder("requireUnit")
        .addJavadoc("The device's schema may be another edition than this class was made from.\n")
        .addModifiers(PRIVATE, STATIC)
        .addParameter(Point.class, "point")
        .addParameter(String.class, "unit")
        .beginControlFlow("if (!point.unit().equals(unit))")
        .addStatement(
            "throw new $T(\n$S\n.formatted(point.name(), point.unit(), unit))",
            UsageException.class,
            "%s is now in '%s', not in '%s'. Generate this class again.")
        .endControlFlow()
        .build();
  }
}
