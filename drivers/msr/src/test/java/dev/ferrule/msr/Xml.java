package dev.ferrule.msr;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** An element as the JDK's parser reads it, to check both ends against something not ours. */
public record Xml(String name, Map<String, String> attributes, List<Xml> children) {
  /** Fails unless the stream is well formed. */
  public static List<Xml> parse(String stream) {
    try {
      InputSource source = new InputSource(new StringReader("<msr>" + stream + "</msr>"));
      return of(DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(source)
              .getDocumentElement())
          .children;
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new AssertionError("Not well formed: " + stream, e);
    }
  }

  public String get(String attribute) {
    return attributes.get(attribute);
  }

  private static Xml of(Element element) {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < element.getAttributes().getLength(); i++) {
      Node attribute = element.getAttributes().item(i);
      attributes.put(attribute.getNodeName(), attribute.getNodeValue());
    }
    List<Xml> children = new ArrayList<>();
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(of(child));
      }
    }
    return new Xml(element.getTagName(), attributes, children);
  }
}
