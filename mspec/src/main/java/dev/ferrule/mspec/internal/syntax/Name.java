package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.text.Location;

/** A name where it was written. */
public record Name(String text, Location at) {}
