package dev.ferrule.mspec.internal.suite;

import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.SourceFile;
import dev.ferrule.wire.codec.Leaf;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** A file of test vectors. */
public record Suite(List<TestCase> cases) {
  private static final String MAX_DEPTH = "1000";

  /**
   * Reads a suite.
   *
   * @throws InvalidFileException if it is not XML, or holds no case
   */
  public static Suite read(Path file) {
    Element root = parse(file);
    String order = root.getAttribute("byteOrder");
    if (!order.matches("|BIG_ENDIAN|LITTLE_ENDIAN")) {
      throw new InvalidFileException(file + ": byteOrder must be BIG_ENDIAN or LITTLE_ENDIAN.");
    }
    ByteOrder byteOrder =
        order.equals("LITTLE_ENDIAN") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    List<TestCase> cases =
        named(root, "testcase").map(element -> testCase(element, byteOrder)).toList();
    if (!"testsuite".equals(root.getLocalName()) || cases.isEmpty()) {
      throw new InvalidFileException(
          file + ": no <testcase> in a <testsuite>. Name a ParserSerializer suite.");
    }
    return new Suite(cases);
  }

  private static TestCase testCase(Element element, ByteOrder order) {
    List<Leaf> leaves = new ArrayList<>();
    named(element, "xml").forEach(tree -> collect(tree, leaves));
    List<String> arguments =
        named(element, "parser-arguments")
            .flatMap(Suite::children)
            .map(argument -> argument.getTextContent().strip())
            .toList();
    return new TestCase(
        text(element, "name"),
        text(element, "raw"),
        text(element, "root-type"),
        arguments,
        order,
        leaves);
  }

  private static void collect(Element element, List<Leaf> leaves) {
    if (element.hasAttribute("dataType")) {
      String bits = element.getAttribute("bitLength");
      leaves.add(
          new Leaf(
              element.getLocalName(),
              element.getAttribute("dataType"),
              bits.matches("\\d{1,9}") ? Integer.parseInt(bits) : -1,
              element.getTextContent()));
    }
    children(element).forEach(child -> collect(child, leaves));
  }

  private static String text(Element parent, String name) {
    return named(parent, name).findFirst().map(child -> child.getTextContent().strip()).orElse("");
  }

  private static Stream<Element> named(Element parent, String name) {
    return children(parent).filter(child -> name.equals(child.getLocalName()));
  }

  private static Stream<Element> children(Element parent) {
    return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
        .filter(Element.class::isInstance)
        .map(Element.class::cast);
  }

  private static Element parse(Path file) {
    byte[] bytes = SourceFile.readBytes(file);
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", MAX_DEPTH);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new ByteArrayInputStream(bytes)).getDocumentElement();
    } catch (SAXParseException e) {
      Location at =
          SourceFile.decode(file.toString(), bytes).at(e.getLineNumber(), e.getColumnNumber());
      throw new InvalidFileException(at, "This is not well-formed XML: " + e.getMessage());
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new InvalidFileException(file + ": cannot be read as XML: " + e.getMessage(), e);
    }
  }
}
