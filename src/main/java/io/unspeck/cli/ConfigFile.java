package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.lab.Installation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** A TOML file whose keys are the names of options. It reads the same whatever editor saved it, and in any case. */
final class ConfigFile {
    private static final int LARGEST_BYTES = 1 << 20;
    private static final Pattern BOOLEAN = Pattern.compile("(?im)^([^#\"'=\\n]*=[ \\t]*)(true|false)(?=\\s*(#|$))");

    private static final Pattern DECIMAL_COMMA = Pattern.compile("(?m)^([^#\"'=\\n]*=[ \\t]*\\d+),(\\d+)(?=\\s*(#|$))");

    private final Path file;

    /** @param values several for a list or a table */
    record Entry(String key, int line, List<String> values) {}

    /** @param nameOrPath the name of a profile in the installation's config folder, or a path */
    ConfigFile(String nameOrPath) {
        Path folder = Installation.home().resolve("config");
        boolean bareName = nameOrPath.matches("[\\w-]+") && !Files.isRegularFile(Path.of(nameOrPath));
        file = bareName ? folder.resolve(nameOrPath.toLowerCase(Locale.ROOT) + ".toml") : Path.of(nameOrPath);
        if (bareName && !Files.exists(file)) {
            String[] files = Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
            throw UnspeckException.wrongCall("there is no file or profile " + nameOrPath + "; the profiles are "
                    + Arrays.stream(files)
                            .filter(name -> name.endsWith(".toml"))
                            .map(name -> name.replace(".toml", ""))
                            .sorted()
                            .collect(joining(", ")));
        }
    }

    List<Entry> read() {
        String text = BOOLEAN.matcher(decode(bytes()))
                .replaceAll(match ->
                        Matcher.quoteReplacement(match.group(1) + match.group(2).toLowerCase(Locale.ROOT)));
        TomlParseResult toml = Toml.parse(DECIMAL_COMMA.matcher(text).replaceAll("$1.$2"));
        if (toml.hasErrors()) {
            TomlParseError error = toml.errors().get(0);
            throw wrong(error.position().line(), String.valueOf(error.getMessage()));
        }
        Map<String, Entry> entries = new LinkedHashMap<>();
        for (String typed : toml.keySet()) {
            int line = requireNonNull(toml.inputPositionOf(List.of(typed))).line();
            String key = typed.toLowerCase(Locale.ROOT).replace('_', '-');
            if (entries.put(key, new Entry(key, line, values(requireNonNull(toml.get(List.of(typed)))))) != null) {
                throw wrong(line, key + " is set twice");
            }
        }
        return entries.values().stream()
                .sorted(Comparator.comparingInt(Entry::line))
                .toList();
    }

    private static List<String> values(Object value) {
        if (value instanceof TomlTable table) {
            return table.entrySet().stream()
                    .map(option -> option.getKey().toLowerCase(Locale.ROOT) + "=" + option.getValue())
                    .toList();
        }
        return value instanceof TomlArray array
                ? array.toList().stream().map(Object::toString).toList()
                : List.of(value.toString());
    }

    private byte[] bytes() {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(LARGEST_BYTES + 1);
            if (bytes.length > LARGEST_BYTES) {
                throw UnspeckException.wrongCall(file + " is too large to be a config file");
            }
            return bytes;
        } catch (IOException e) {
            throw UnspeckException.wrongCall(
                    String.valueOf(FileProblems.explain("cannot read", file, e).getMessage()));
        }
    }

    /** UTF-16 shows in its byte order mark, or in the zero half of its first character. */
    private static String decode(byte[] bytes) {
        boolean bigEndian = bytes.length >= 2 && (bytes[0] == (byte) 0xFE || bytes[0] == 0);
        boolean littleEndian = bytes.length >= 2 && (bytes[0] == (byte) 0xFF || bytes[1] == 0);
        String text = new String(bytes, bigEndian ? UTF_16BE : littleEndian ? UTF_16LE : UTF_8);
        return text.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n');
    }

    UnspeckException wrong(int line, String problem) {
        return UnspeckException.wrongCall(file + ", line " + line + ": " + problem);
    }
}
