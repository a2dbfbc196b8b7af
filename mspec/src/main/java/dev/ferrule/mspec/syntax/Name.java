package dev.ferrule.mspec.syntax;

import dev.ferrule.text.Location;

/** A name where it was written. */
public record Name(String text, Location at) {}
