package dev.ferrule.schema.internal;

import java.util.List;

/** Fields that belong together and may refer to each other. */
public record Block(String id, String description, List<Field> fields) {}
