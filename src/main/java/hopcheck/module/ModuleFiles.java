package hopcheck.module;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.text.BadInput;
import hopcheck.text.Output;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import tla2sany.drivers.FrontEndException;
import tla2sany.drivers.SANY;
import tla2sany.modanalyzer.SpecObj;
import tla2sany.semantic.ASTConstants;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.SymbolNode;
import tla2sany.st.Location;
import util.FilenameToStream;
import util.ToolIO;

/**
 * The text of a protocol's module and of the user's modules that it extends, by their names. The
 * first is always called {@link #ROOT}, so that it cannot clash with one of hopcheck's own.
 */
public record ModuleFiles(Map<String, Source> sources) {
  public static final String ROOT = "GivenProtocol";

  private static final int MOST_CHARACTERS = 1 << 20;
  private static final Set<String> STANDARD =
      Set.of("Naturals", "Integers", "Sequences", "FiniteSets", "TLC");
  private static final Pattern HEADER = Pattern.compile("(?m)^\\h*-{4,}\\h*MODULE\\h+(\\w+)");
  private static final Pattern FOOTER = Pattern.compile("={4,}");
  private static final Pattern EXTENDS =
      Pattern.compile("(?m)^\\h*EXTENDS\\s+(\\w+(?:\\s*,\\s*\\w+)*)");
  private static final Pattern PLACE =
      Pattern.compile(
          "line (\\d+), col(?:umn)? (\\d+)(?: to line \\d+, col \\d+)?(?: of module (\\w+))?");

  /** Reads a module, and those beside it that it extends. */
  public static ModuleFiles read(Path file) {
    Map<String, Source> sources = new LinkedHashMap<>();
    add(ROOT, Source.read(file), file, sources);
    return new ModuleFiles(sources);
  }

  private static void add(String name, Source source, Path file, Map<String, Source> sources) {
    if (source.text().length() > MOST_CHARACTERS || !HEADER.matcher(source.text()).find()) {
      throw source
          .at(1, 1)
          .error(
              "this is no TLA+ module of at most a million characters",
              "one starts with a line such as: ---- MODULE Mine ----");
    }
    sources.put(name, source);
    for (Matcher line = EXTENDS.matcher(source.text()); line.find(); ) {
      for (String parent : line.group(1).split("\\s*,\\s*", -1)) {
        if (!isOurs(parent) && !sources.containsKey(parent)) {
          Path beside = file.resolveSibling(parent + ".tla");
          if (!Files.exists(beside)
              || parent.startsWith("MC")
              || ModuleFiles.class.getResource("/spec/" + parent + ".tla") != null) {
            throw source
                .at((int) source.text().substring(0, line.start(1) + 1).lines().count(), 1)
                .error(
                    Files.exists(beside)
                        ? "hopcheck has a module " + parent + " of its own"
                        : "there is no " + parent + ".tla beside this module",
                    "a module extends Protocol, and any others of your own under names of their own");
          }
          add(parent, Source.read(beside), beside, sources);
        }
      }
    }
  }

  /** The name that the user gave the protocol's module. */
  public String name() {
    return HEADER.matcher(root().text()).results().findFirst().orElseThrow().group(1);
  }

  /** The SHA-256 of the texts, one after another, in hexadecimal. */
  public String digest() {
    return DigestUtils.sha256Hex(
        sources.values().stream().map(Source::text).collect(Collectors.joining()));
  }

  public Source root() {
    return sources.values().iterator().next();
  }

  /** A module's text under another name. */
  public static String renamed(String text, String name) {
    Matcher header = HEADER.matcher(text);
    return header.find()
        ? text.substring(0, header.start(1)) + name + text.substring(header.end(1))
        : text;
  }

  /** These modules, with more definitions at the end of the first. No line of the user's moves. */
  ModuleFiles adding(List<String> definitions) {
    String text = root().text();
    int header = HEADER.matcher(text).results().findFirst().orElseThrow().end();
    int end =
        header
            + FOOTER
                .matcher(text.substring(header))
                .results()
                .map(MatchResult::start)
                .reduce((first, last) -> last)
                .orElseThrow();
    Map<String, Source> longer = new LinkedHashMap<>(sources);
    longer.put(
        ROOT,
        new Source(
            root().name(),
            text.substring(0, end) + "\n" + String.join("\n", definitions) + "\n====\n"));
    return new ModuleFiles(longer);
  }

  /** One of the modules that hopcheck has in spec/protocols. */
  public static ModuleFiles builtIn(String name) {
    return new ModuleFiles(
        Map.of(
            ROOT,
            new Source(
                name + ".tla",
                Source.resource(ModuleFiles.class, "/spec/protocols/" + name + ".tla"))));
  }

  /** Each module's text, as SANY and TLC are to read it. */
  public Map<String, String> texts() {
    Map<String, String> texts = new LinkedHashMap<>();
    sources.forEach((name, source) -> texts.put(name, renamed(source.text(), name)));
    return texts;
  }

  /**
   * The place of a location in the user's files. Any other location gives the module's first line.
   */
  Place place(@Nullable Location location) {
    Source source = location == null ? null : sources.get(location.source());
    return location == null || source == null
        ? root().at(1, 1)
        : new Place(
            source,
            location.beginLine(),
            location.beginColumn(),
            location.endLine() == location.beginLine()
                ? location.endColumn() - location.beginColumn() + 1
                : 1);
  }

  static @Nullable Location userLocation(SemanticNode node) {
    Location location = node.getLocation();
    return isOurs(location.source()) ? null : location;
  }

  private static boolean isOurs(String module) {
    return module.equals("Protocol") || STANDARD.contains(module);
  }

  /**
   * Whether the evaluator implements an operator in Java, and does not follow a TLA+ definition.
   */
  static boolean isBuiltIn(SymbolNode name) {
    return name instanceof OpDeclNode
        || name.getKind() == ASTConstants.BuiltInKind
        || (name instanceof OpDefNode
            && (STANDARD.contains(name.getLocation().source())
                || (name.getName().toString().equals("IndexOf")
                    && isOurs(name.getLocation().source()))));
  }

  /** Parses the module with SANY. That needs temporary files, and a lock for its static state. */
  ModuleNode parse() {
    List<Path> written = new ArrayList<>();
    try {
      Path folder = Files.createTempDirectory("hopcheck");
      written.add(folder);
      Map<String, String> texts = texts();
      texts.put("Protocol", Source.resource(ModuleFiles.class, "/spec/Protocol.tla"));
      STANDARD.forEach(
          name ->
              texts.put(
                  name,
                  Source.resource(
                      ModuleFiles.class, "/tla2sany/StandardModules/" + name + ".tla")));
      for (Map.Entry<String, String> text : texts.entrySet()) {
        written.add(0, folder.resolve(text.getKey() + ".tla"));
        Files.writeString(written.get(0), text.getValue());
      }
      synchronized (ModuleFiles.class) {
        return parseIn(folder);
      }
    } catch (IOException e) {
      throw new BadInput("error: " + Output.temporaryFolderFault(Output.reason(e)));
    } finally {
      written.forEach(file -> file.toFile().delete());
    }
  }

  private ModuleNode parseIn(Path folder) {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(said, true, UTF_8);
    ToolIO.out = out;
    ToolIO.err = out;
    SpecObj spec = new SpecObj(ROOT + ".tla", new FolderOfModules(folder));
    try {
      SANY.frontEndMain(spec, ROOT + ".tla", out);
    } catch (FrontEndException | StackOverflowError e) {
      out.println(e);
    }
    if (spec.getSemanticErrors().getErrors().length > 0) {
      throw error(spec.getSemanticErrors().getErrors()[0], ROOT, "");
    } else if (spec.getErrorLevel() > 0 || spec.getRootModule() == null) {
      String[] byFile = said.toString(UTF_8).split("Parsing file ", -1);
      String last = byFile[byFile.length - 1];
      String module =
          sources.keySet().stream()
              .filter(
                  name ->
                      last.lines().findFirst().orElse("").endsWith(File.separator + name + ".tla"))
              .findFirst()
              .orElse(ROOT);
      throw error(
          last.lines()
              .filter(line -> PLACE.matcher(line).find())
              .findFirst()
              .orElse("this is no valid TLA+"),
          module,
          "syntax error: ");
    }
    return spec.getRootModule();
  }

  /** Turns a message of SANY's, which names its place in words, into an error at that place. */
  private BadInput error(String message, String module, String kind) {
    Matcher place = PLACE.matcher(message);
    if (!place.find()) {
      return root().end().error(message, "a module ends with a line of ====");
    }
    Source source =
        Optional.ofNullable(sources.get(place.group(3) == null ? module : place.group(3)))
            .orElse(root());
    String text =
        (message.substring(0, place.start()).replaceFirst(" at $", "")
                + message.substring(place.end()))
            .replace(ROOT, name())
            .replaceAll("\\s+", " ")
            .strip();
    return source
        .at(Integer.parseInt(place.group(1)), Integer.parseInt(place.group(2)))
        .error(kind + text, "");
  }

  private record FolderOfModules(Path folder) implements FilenameToStream {
    @Override
    public File resolve(String name, boolean isModule) {
      return folder.resolve(name.endsWith(".tla") ? name : name + ".tla").toFile();
    }

    @Override
    public String getFullPath() {
      return folder.toString();
    }

    @Override
    public boolean isStandardModule(String name) {
      return STANDARD.contains(name);
    }
  }
}
