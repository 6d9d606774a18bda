package io.unspeck.media.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.unspeck.files.FileProblems;
import io.unspeck.files.FileSet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the files that a local playlist names, so that no output replaces one. FFmpeg does not tell which it opens, so
 * every piece of the text that could be a name is tried: finding too many costs nothing.
 */
public final class PlaylistFiles {
    private static final int LARGEST_PLAYLIST_BYTES = 64 << 20;
    private static final Pattern START = Pattern.compile("#EXTM3U|ffconcat|<MPD|(?m)^\\s*file\\s");

    /** A line of HLS, an entry of a concat script, an attribute's value, and an element's text. */
    private static final List<Pattern> NAMES = Stream.of(
                    "(?m)^\\s*([^#<\\s].*?)\\s*$",
                    "(?m)^\\s*file\\s+(.+?)\\s*$",
                    "=\"([^\"]+)\"",
                    ">\\s*([^<>\\s][^<>]*)<")
            .map(Pattern::compile)
            .toList();

    private final Set<Path> found = new LinkedHashSet<>();

    private PlaylistFiles() {}

    /** Also those of the playlists that it names; none for a file that is no playlist. */
    public static Set<Path> in(Path playlist) {
        PlaylistFiles files = new PlaylistFiles();
        files.search(playlist.toAbsolutePath());
        return files.found;
    }

    private void search(Path playlist) {
        String text = textOf(playlist);
        List<String> names = NAMES.stream()
                .flatMap(pattern -> pattern.matcher(text).results())
                .map(match -> match.group(1).replaceFirst("^(['\"]?)file:(//)?", "$1"))
                .flatMap(name -> Stream.of(name, unquoted(name), name.replace("&amp;", "&")))
                .distinct()
                .toList();
        Path home = requireNonNull(playlist.getParent());
        // DASH can state a folder once, and names within it.
        List<Path> folders = Stream.concat(
                        Stream.of(home),
                        names.stream().filter(name -> name.endsWith("/")).flatMap(name -> matching(home, name)))
                .toList();
        folders.stream()
                .flatMap(folder -> names.stream().flatMap(name -> matching(folder, name)))
                .filter(Files::isRegularFile)
                .toList()
                .forEach(this::add);
    }

    private void add(Path file) {
        try {
            if (found.add(file.toRealPath())) {
                search(file);
            }
        } catch (IOException e) {
            throw FileProblems.explain("cannot examine", file, e);
        }
    }

    private static String textOf(Path file) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] head = in.readNBytes(4096);
            if (!START.matcher(new String(head, UTF_8)).find()) {
                return "";
            }
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            text.writeBytes(head);
            text.writeBytes(in.readNBytes(LARGEST_PLAYLIST_BYTES));
            return text.toString(UTF_8);
        } catch (IOException e) {
            throw FileProblems.explain("cannot read", file, e);
        }
    }

    /** A concat script quotes as a shell does. */
    private static String unquoted(String name) {
        return name.replaceAll("'([^']*)'|\\\\(.)", "$1$2");
    }

    /** DASH's templates have fields between dollar signs, which stand for anything. */
    private static Stream<Path> matching(Path folder, String name) {
        try {
            Path path = folder.resolve(name);
            return name.contains("$") ? Stream.concat(Stream.of(path), expand(path)) : Stream.of(path);
        } catch (InvalidPathException notAName) {
            return Stream.empty();
        }
    }

    private static Stream<Path> expand(Path template) {
        Path parent = template.getParent();
        if (parent == null || !template.toString().contains("$")) {
            return Stream.of(template);
        }
        Pattern names =
                Pattern.compile(Stream.of(String.valueOf(template.getFileName()).split("\\$[^$]*\\$", -1))
                        .map(Pattern::quote)
                        .collect(joining(".+")));
        return expand(parent).flatMap(folder -> new FileSet(folder, names.asMatchPredicate()).existing().stream());
    }
}
