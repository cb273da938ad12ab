/* :name = Mot Juste :description = Expressions, terms, completion and matches from Mot Juste
 *
 * Put this file in the folder `application_startup` of OmegaT's scripts folder, and restart OmegaT.
 * It holds no API key: enter yours under Mot Juste > API Key.
 *
 * It builds on OmegaT's classes, and OmegaT is under the GNU GPL, version 3 or later. That matters
 * if you pass it on: see docs/omegat.md in Mot Juste.
 *
 * OmegaT's own threads only ever read what has been fetched already. The text is ASCII, and keeps
 * to what Groovy 2.4 and Java 8 have.
 */

import groovy.json.JsonOutput
import groovy.json.JsonSlurperClassic
import groovy.transform.CompileStatic
import java.awt.event.ActionListener
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import java.time.Instant
import java.util.concurrent.ArrayBlockingQueue
import java.util.concurrent.ScheduledThreadPoolExecutor
import java.util.concurrent.ThreadFactory
import java.util.concurrent.ThreadPoolExecutor
import java.util.concurrent.TimeUnit
import javax.swing.JMenu
import javax.swing.JMenuItem
import javax.swing.JOptionPane
import javax.swing.JPasswordField
import javax.swing.SwingUtilities
import org.omegat.core.Core
import org.omegat.core.CoreEvents
import org.omegat.core.data.IProject
import org.omegat.core.data.SourceTextEntry
import org.omegat.core.events.IApplicationEventListener
import org.omegat.core.events.IEntryEventListener
import org.omegat.core.events.IProjectEventListener
import org.omegat.core.glossaries.IGlossary
import org.omegat.gui.editor.autocompleter.AutoCompleterItem
import org.omegat.gui.editor.autocompleter.AutoCompleterListView
import org.omegat.gui.glossary.GlossaryEntry
import org.omegat.util.Language
import org.omegat.util.Log
import org.omegat.util.StaticUtils

/** The server's answer to a request that it did not carry out. */
class Refusal extends IOException {
    final int status

    Refusal(int status, String detail) {
        super(detail)
        this.status = status
    }
}

/** Threads and files. Compiled statically, as old Groovy cannot reach into new Java otherwise. */
@CompileStatic
class Tools {
    static final ThreadFactory DAEMONS = { Runnable work ->
        Thread thread = new Thread(work, 'Mot Juste')
        thread.setDaemon(true)
        return thread
    } as ThreadFactory

    /** One thread, for which only the newest task waits. */
    static ThreadPoolExecutor newestOnly() {
        def waiting = new ArrayBlockingQueue<Runnable>(1)
        def policy = new ThreadPoolExecutor.DiscardOldestPolicy()
        return new ThreadPoolExecutor(1, 1, 0L, TimeUnit.SECONDS, waiting, DAEMONS, policy)
    }

    /** A reader sees the old file or the new, never a part. Only the user may read it. */
    static void write(File file, String text) {
        File folder = file.getParentFile()
        folder.mkdirs()
        def draft = Files.createTempFile(folder.toPath(), 'motjuste', '.part')
        Files.write(draft, text.getBytes('UTF-8'))
        Files.move(draft, file.toPath(), StandardCopyOption.ATOMIC_MOVE)
    }
}

/** Mot Juste's HTTP API. */
@CompileStatic
class Server {
    static final String ADDRESS = '@ADDRESS@'
    // Longer suits a slower server, and notices a lost one later.
    static final int TIMEOUT_MILLISECONDS = 15000

    // One folder for each server, so that neither a key nor a translation goes to another.
    final String folderName = ADDRESS.replaceAll('^.*://|/$', '').replaceAll('[^\\w.]', '-')
    final File folder = new File(StaticUtils.getConfigDir(), 'motjuste/' + folderName)
    final File keyFile = new File(folder, 'key')

    Map ask(String method, String path, Map body) {
        HttpURLConnection connection = (HttpURLConnection) new URL(ADDRESS + path).openConnection()
        connection.setRequestMethod(method)
        connection.setConnectTimeout(TIMEOUT_MILLISECONDS)
        connection.setReadTimeout(TIMEOUT_MILLISECONDS)
        connection.setInstanceFollowRedirects(false)
        if (keyFile.isFile()) {
            String key = keyFile.getText('UTF-8').trim()
            connection.setRequestProperty('Authorization', 'Bearer ' + key)
        }
        if (body != null) {
            connection.setRequestProperty('Content-Type', 'application/json')
            connection.setDoOutput(true)
            connection.getOutputStream().write(JsonOutput.toJson(body).getBytes('UTF-8'))
        }
        int status = connection.getResponseCode()
        if (status < 300) {
            return parse(connection.getInputStream())
        }
        if (connection.getContentType() != 'application/problem+json') {
            throw new IOException("${ADDRESS} answers with the status ${status}.".toString())
        }
        throw new Refusal(status, (String) parse(connection.getErrorStream()).get('detail'))
    }

    private static Map parse(InputStream stream) {
        return (Map) new JsonSlurperClassic().parseText(stream.getText('UTF-8'))
    }
}

/** Asks for the key, with the cursor in its field and not on a button. */
@CompileStatic
class KeyPane extends JOptionPane {
    final JPasswordField field = new JPasswordField(40)

    KeyPane() {
        setMessage(field)
        setOptionType(JOptionPane.OK_CANCEL_OPTION)
    }

    void selectInitialValue() {
        super.selectInitialValue()
        field.requestFocusInWindow()
    }
}

/** The menu, whose title says when something is wrong. No dialogue interrupts the typing. */
class StatusMenu {
    final JMenu menu = new JMenu('Mot Juste')
    final JMenuItem detail = new JMenuItem(Server.ADDRESS)
    final Map<String, Exception> faults = new LinkedHashMap()
    int unsent = 0

    void install(Server server, Runnable afterNewKey) {
        JMenuItem keyItem = new JMenuItem('API Key...')
        keyItem.addActionListener({ askForKey(server, afterNewKey) } as ActionListener)
        detail.setEnabled(false)
        menu.add(keyItem)
        menu.add(detail)
        def bar = Core.getMainWindow().getApplicationFrame().getJMenuBar()
        bar.add(menu)
        bar.revalidate()
    }

    void askForKey(Server server, Runnable afterNewKey) {
        KeyPane pane = new KeyPane()
        def frame = Core.getMainWindow().getApplicationFrame()
        pane.createDialog(frame, 'API key for ' + Server.ADDRESS).setVisible(true)
        if (pane.getValue() == JOptionPane.OK_OPTION) {
            Tools.write(server.keyFile, new String(pane.field.getPassword()).trim())
            afterNewKey.run()
        }
    }

    /** Do a job that needs the server, and show how it went. */
    void attempt(String job, Closure work) {
        Exception fault = null
        try {
            work()
        } catch (Exception error) {
            fault = error
        }
        SwingUtilities.invokeLater { show(job, fault) }
    }

    void show(String job, Exception fault) {
        Exception earlier = fault ? faults.put(job, fault) : faults.remove(job)
        if (fault && fault.toString() != earlier.toString()) {
            Log.log("Mot Juste, ${job}: ${fault}".toString())
        }
        Exception first = faults ? new ArrayList(faults.values())[0] : null
        List notes = first ? [summary(first)] : []
        if (first && unsent) {
            notes << "${unsent} unsent"
        }
        menu.setText(notes ? "Mot Juste (${notes.join(', ')})" : 'Mot Juste')
        detail.setText(first ? first.getMessage() : Server.ADDRESS)
    }

    static String summary(Exception fault) {
        if (fault instanceof Refusal) {
            return fault.status == 401 ? 'needs a key' : 'refused'
        }
        return fault instanceof IOException ? 'offline' : 'failed'
    }
}

/** An open project: its languages, and the memories and glossaries that it uses. */
class Job {
    static final int MOST_NAMED = 20  // the server's limit
    static final int LONGEST_SEGMENT = 2000  // the same
    // How long the lists of memories and glossaries are kept. Shorter asks more often.
    static final long LISTS_MILLISECONDS = 60000

    final IProject project
    final Server server
    final Map pair
    final Properties settings = new Properties()
    final String memory  // the one written to; empty for none
    final long opened = System.currentTimeMillis()
    volatile Map choice
    volatile long listed = 0

    Job(IProject project, Server server) {
        this.project = project
        this.server = server
        def own = project.getProjectProperties()
        pair = [source: tagOf(own.getSourceLanguage()), target: tagOf(own.getTargetLanguage())]
        File file = new File(own.getProjectInternal(), 'motjuste.properties')
        if (file.isFile()) {
            settings.load(new StringReader(file.getText('UTF-8')))
        }
        memory = settings.getProperty('memory', "omegat.${pair.source}.${pair.target}").trim()
    }

    /** en-GB for EN-GB, which is how older projects spell it. */
    static String tagOf(Language language) {
        return Locale.forLanguageTag(language.toString().replace('_', '-')).toLanguageTag()
    }

    /** The fields that every question has. It may wait for the server. */
    Map question() {
        if (System.currentTimeMillis() - listed > LISTS_MILLISECONDS) {
            choice = pair + [memories: names('memories'), glossaries: names('glossaries')]
            listed = System.currentTimeMillis()
        }
        return choice
    }

    /** Those that the project names, or else all for its pair. The one written to comes first. */
    List names(String kind) {
        List stored = server.ask('GET', 'v1/' + kind, null)[kind]
        List own = kind == 'memories' && memory in stored*.name ? [memory] : []
        String named = settings.getProperty(kind)
        List others =
            named != null ? named.tokenize(', ') : stored.findAll { serves(kind, it) }*.name
        return (own + others).unique().take(MOST_NAMED)
    }

    /** Only the server knows which variants and scripts may stand for each other. */
    boolean serves(String kind, Map stored) {
        try {
            server.ask('POST', 'v1/segments', pair + [segments: [''], (kind): [stored.name]])
            return true
        } catch (Refusal refusal) {
            if (refusal.status in [404, 422]) {
                return false
            }
            throw refusal
        }
    }

    /** The segment so many places on, or null. */
    SourceTextEntry neighbour(SourceTextEntry entry, int step) {
        List entries = project.getAllEntries()
        int index = entry.entryNum() - 1 + step
        return index >= 0 && index < entries.size() ? entries.get(index) : null
    }

    /** Where a segment stands, so that its new translation takes the place of its old one. */
    Map context(SourceTextEntry entry) {
        def place = entry.getKey()
        String projectName = project.getProjectProperties().getProjectName()
        return [
            key: place.id ? [projectName, place.file, place.id].join('/') : '',
            before: neighbour(entry, -1)?.getSrcText()?.take(LONGEST_SEGMENT) ?: '',
            after: neighbour(entry, 1)?.getSrcText()?.take(LONGEST_SEGMENT) ?: '',
        ]
    }
}

/** Finished segments. Each is a file until the server has it, so none is lost in a restart. */
class Outbox {
    static final long RETRY_SECONDS = 10  // shorter catches up sooner, and knocks more often

    final ScheduledThreadPoolExecutor sender = new ScheduledThreadPoolExecutor(1, Tools.DAEMONS)
    Server server
    StatusMenu status
    Runnable afterNewMemory
    long serial = 0

    void start() {
        sender.scheduleWithFixedDelay({ flush() } as Runnable, 0L, RETRY_SECONDS, TimeUnit.SECONDS)
    }

    void add(Job job, Map unit) {
        serial = Math.max(serial + 1, System.currentTimeMillis())
        File file = new File(server.folder, "outbox/${serial}.json")
        Tools.write(file, JsonOutput.toJson([memory: job.memory, pair: job.pair, unit: unit]))
        status.unsent = waiting().size()
        if (sender.getQueue().size() <= 1) {
            sender.execute { flush() }
        }
    }

    List<File> waiting() {
        File[] files = new File(server.folder, 'outbox').listFiles()
        return (files ?: []).findAll { it.getName().endsWith('.json') }.sort { it.getName() }
    }

    void flush() {
        status.attempt('writing') {
            try {
                waiting().each { send(it) }
            } finally {
                status.unsent = waiting().size()
            }
        }
    }

    void send(File file) {
        Map kept
        try {
            kept = new JsonSlurperClassic().parseText(file.getText('UTF-8'))
        } catch (RuntimeException damage) {
            setAside(file, damage)
            return
        }
        try {
            post(kept)
            file.delete()
        } catch (Refusal refusal) {
            if (!(refusal.status in [400, 404, 413, 422])) {
                throw refusal
            }
            setAside(file, refusal)
        }
    }

    void post(Map kept) {
        String path = 'v1/memories/' + URLEncoder.encode(kept.memory, 'UTF-8')
        // This makes the memory if it is not there, and refuses one of another direction.
        boolean isNew = server.ask('PUT', path, kept.pair).memory.units == 0
        server.ask('POST', path + '/units', [units: [kept.unit]])
        if (isNew) {
            afterNewMemory.run()
        }
    }

    /** Sending it again would not help, and it must not hold up the rest. */
    void setAside(File file, Exception cause) {
        file.renameTo(new File(file.getPath() + '.refused'))
        SwingUtilities.invokeLater { status.show('a segment set aside', cause) }
    }
}

/** Expressions and terms for the glossary pane, and matches for the fuzzy matches pane. */
class Lookups implements IGlossary {
    static final int AHEAD = 3  // segments fetched early: more helps a skipping reader, at a cost
    static final int SUGGESTIONS = 3  // for an expression: more crowds the small pane
    static final int KEPT = 50  // answers: more makes going back instant, and the TMX larger
    // OmegaT looks for a changed TMX every second. The pane waits so long for it to do so.
    static final int RELOAD_POLLS = 50
    static final long POLL_MILLISECONDS = 100

    final ThreadPoolExecutor fetcher = Tools.newestOnly()
    final ThreadPoolExecutor watcher = Tools.newestOnly()
    StatusMenu status
    volatile Map<String, Map> answers = [:]  // by source text; replaced, never changed

    List<GlossaryEntry> search(Language source, Language target, String text) {
        // The pane drops an entry whose words are not in the segment, so it is spelled as there.
        return (answers[text]?.expressions ?: []).collectMany { expression ->
            expression.suggestions.collect { entryFor(expression, it) }
        }
    }

    static GlossaryEntry entryFor(Map expression, Map suggestion) {
        boolean isTerm = suggestion.kind == 'glossary'
        String comment = isTerm ? [suggestion.glossary, suggestion.note].findAll().join(': ') : ''
        // The pane sorts by the alphabet, but puts an entry with priority first, in bold.
        boolean hasPriority = isTerm || suggestion.is(expression.suggestions[0])
        List fields = [expression.text, suggestion.text, comment, hasPriority]
        // From OmegaT 4 on, an entry also has an origin.
        boolean hasOrigin = GlossaryEntry.getConstructors().any { it.getParameterCount() == 5 }
        return GlossaryEntry.newInstance((hasOrigin ? fields + ['Mot Juste'] : fields) as Object[])
    }

    void fetch(Job job, SourceTextEntry entry) {
        List next = (1..AHEAD).collect { job.neighbour(entry, it) }.findAll()
        fetcher.execute {
            status.attempt('looking up') {
                if (ask(job, [entry])) {
                    SwingUtilities.invokeLater { Core.getGlossaryManager().forceUpdateGlossary() }
                }
                publishMatches(job, entry)
                ask(job, next.findAll { !answers.containsKey(it.getSrcText()) })
                publishMatches(job, entry)
            }
        }
    }

    /** Returns whether it learned anything new. */
    boolean ask(Job job, List<SourceTextEntry> entries) {
        List fitting = entries.findAll { it.getSrcText().length() <= Job.LONGEST_SEGMENT }
        if (!fitting) {
            return false
        }
        Map batch = [
            segments: fitting*.getSrcText(),
            contexts: fitting.collect { job.context(it) },
            limit: SUGGESTIONS,
        ]
        List segments = job.server.ask('POST', 'v1/segments', job.question() + batch).segments
        if (!job.project.is(Core.getProject())) {
            return false
        }
        boolean isNew = segments.any { answers[it.text] != it }
        Map fresh = segments.collectEntries { [(it.text): it] }
        Map older = answers.findAll { !fresh.containsKey(it.key) }
        answers = older.drop(Math.max(0, older.size() - KEPT)) + fresh
        return isNew
    }

    static File matchesFile(Job job) {
        return new File(job.project.getProjectProperties().getTMRoot(), 'motjuste.tmx')
    }

    /** Nothing but a TMX in the project's tm folder can feed the fuzzy matches pane. */
    void publishMatches(Job job, SourceTextEntry entry) {
        File file = matchesFile(job)
        // OmegaT scores a match itself, and would call another region's wording a perfect one.
        List matches = answers.collectMany { text, answer -> answer.matches }
        matches = matches.findAll { !it.variant }
        String tmx = asTmx(job.pair, matches)
        boolean isCurrent = file.isFile() ? file.getText('UTF-8') == tmx : !matches
        if (isCurrent || !job.project.is(Core.getProject())) {
            return
        }
        def earlier = loadedMatches(job)
        Tools.write(file, tmx)
        watcher.execute {
            for (int poll = 0; poll < RELOAD_POLLS && loadedMatches(job).is(earlier); poll++) {
                Thread.sleep(POLL_MILLISECONDS)
            }
            SwingUtilities.invokeLater { refreshMatches(entry) }
        }
    }

    /** OmegaT's copy of the file, which is another object after each reading. */
    static Object loadedMatches(Job job) {
        def loaded = job.project.getTransMemories().find { it.key.endsWith('motjuste.tmx') }
        return loaded ? loaded.value : Boolean.FALSE
    }

    /** Not once typing has begun: OmegaT may be set to put the best match in its place. */
    static void refreshMatches(SourceTextEntry entry) {
        def editor = Core.getEditor()
        if (!entry.is(editor.getCurrentEntry())) {
            return
        }
        String saved = Core.getProject().getTranslationInfo(entry).translation
        if (editor.getCurrentTranslation() in ['', entry.getSrcText(), saved]) {
            Core.getMatcher().onEntryActivated(entry)
        }
    }

    static String asTmx(Map pair, List matches) {
        List units = matches.collect { match ->
            "<tu><tuv xml:lang=\"${pair.source}\"><seg>${escape(match.source)}</seg></tuv>" +
                "<tuv xml:lang=\"${pair.target}\"><seg>${escape(match.target)}</seg></tuv></tu>\n"
        }
        return '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n' +
            '<header creationtool="Mot Juste" creationtoolversion="1" o-tmf="Mot Juste" ' +
            'segtype="sentence" adminlang="en" datatype="plaintext" ' +
            "srclang=\"${pair.source}\"/>\n" +
            "<body>\n${units*.toString().unique().sort().join('')}</body>\n</tmx>\n"
    }

    static String escape(String text) {
        String legal = text.replaceAll('[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F]', ' ')
        return legal.replace('&', '&amp;').replace('<', '&lt;').replace('>', '&gt;')
    }
}

/** Completion. OmegaT asks on its interface thread, so a new answer is shown when it has come. */
class Completions extends AutoCompleterListView {
    // The least chance of an offer that opens the list unasked. Lower opens it more often.
    static final double WORTH_OPENING = 0.1

    final ThreadPoolExecutor fetcher = Tools.newestOnly()
    StatusMenu status
    Job job
    // Only the interface thread touches these two.
    Map asked  // the text and prefix last sent
    Map answered  // the same of the last answer, with its completions

    Completions() {
        super('Mot Juste')
    }

    List<AutoCompleterItem> computeListData(String typed, boolean unasked) {
        String text = Core.getEditor().getCurrentEntry()?.getSrcText()
        if (!job || !text || Math.max(text.length(), typed.length()) > Job.LONGEST_SEGMENT) {
            return []
        }
        if (unasked && !typed) {
            return []
        }
        fetch(job, [text: text, prefix: typed])
        if (answered?.text != text || !typed.startsWith(answered.prefix)) {
            return []
        }
        // Until the next answer comes, an offer stays while the translator types through it.
        String since = typed.substring(answered.prefix.length())
        List offers = answered.completions.findAll {
            it.insert.startsWith(since) && it.insert != since
        }
        if (unasked && !offers.any { it.score >= WORTH_OPENING }) {
            return []
        }
        return offers.collect {
            new AutoCompleterItem(it.insert.substring(since.length()), [it.text] as String[], 0)
        }
    }

    String itemToString(AutoCompleterItem item) {
        // Swing would take a label that starts with <html> for a page.
        return ' ' + item.extras[0]
    }

    void fetch(Job asker, Map keyPress) {
        if (keyPress == asked) {
            return
        }
        asked = keyPress
        fetcher.execute {
            status.attempt('looking up') {
                Map answer = asker.server.ask('POST', 'v1/complete', asker.question() + keyPress)
                SwingUtilities.invokeLater { show(keyPress + [completions: answer.completions]) }
            }
        }
    }

    void show(Map answer) {
        answered = answer
        def editor = Core.getEditor()
        boolean inSameSegment = editor.getCurrentEntry()?.getSrcText() == answer.text
        if (inSameSegment && editor.getCurrentTranslation()?.startsWith(answer.prefix)) {
            editor.getAutoCompleter().textDidChange()
        }
    }
}

/** Follows the translator from project to project and from segment to segment. */
class MotJuste implements IProjectEventListener, IEntryEventListener, IApplicationEventListener {
    final Server server = new Server()
    final StatusMenu status = new StatusMenu()
    final Outbox outbox = new Outbox(server: server, status: status)
    final Lookups lookups = new Lookups(status: status)
    final Completions completions = new Completions()
    // The translation last sent for each segment visited, or null.
    final Map<SourceTextEntry, String> sent = new IdentityHashMap()
    volatile Job job
    SourceTextEntry active

    void install() {
        completions.status = status
        outbox.afterNewMemory = { job?.listed = 0 }
        outbox.start()
        status.install(server) { startAfresh() }
        Core.getGlossaryManager().addGlossaryProvider(lookups)
        Core.getEditor().getAutoCompleter().addView(completions)
        CoreEvents.registerProjectChangeListener(this)
        CoreEvents.registerEntryEventListener(this)
        CoreEvents.registerApplicationEventListener(this)
        int retryMilliseconds = Outbox.RETRY_SECONDS * 1000
        new javax.swing.Timer(retryMilliseconds, { retryLookup() } as ActionListener).start()
        startAfresh()
    }

    void retryLookup() {
        if (active && status.faults.containsKey('looking up')) {
            lookups.fetch(job, active)
        }
    }

    void startAfresh() {
        job?.listed = 0
        if (Core.getProject().isProjectLoaded()) {
            onEntryActivated(Core.getEditor().getCurrentEntry())
        }
    }

    void onEntryActivated(SourceTextEntry entry) {
        IProject project = Core.getProject()
        if (!entry || !project.isProjectLoaded()) {
            return
        }
        if (!project.is(job?.project)) {
            close()
            job = new Job(project, server)
            completions.job = job
        }
        // OmegaT has no event for a finished segment, but has just saved the one that was left.
        if (active) {
            sendIfChanged(active)
        }
        active = entry
        sent.put(entry, sent.get(entry))
        lookups.fetch(job, entry)
    }

    void onProjectChanged(IProjectEventListener.PROJECT_CHANGE_TYPE change) {
        if (change.name() in ['SAVE', 'COMPILE']) {
            sendAllChanged()
        } else if (change.name() == 'CLOSE' && !Core.getProject().is(job?.project)) {
            close()
        }
    }

    void onApplicationShutdown() {
        close()
    }

    void onApplicationStartup() {}

    void onNewFile(String name) {}

    void close() {
        if (job) {
            sendAllChanged()
            Lookups.matchesFile(job).delete()
        }
        job = null
        active = null
        sent.clear()
        lookups.answers = [:]
        completions.job = null
        completions.asked = null
        completions.answered = null
    }

    void sendAllChanged() {
        new ArrayList(sent.keySet()).each { sendIfChanged(it) }
    }

    void sendIfChanged(SourceTextEntry entry) {
        def saved = job.project.getTranslationInfo(entry)
        boolean isNew = saved?.translation?.trim() && saved.changeDate >= job.opened
        if (!job.memory || !isNew || saved.translation == sent.get(entry)) {
            return
        }
        Map unit = [
            source: entry.getSrcText(),
            target: saved.translation,
            author: saved.changer ?: '',
            time: Instant.ofEpochMilli(saved.changeDate).toString(),
        ]
        outbox.add(job, unit + job.context(entry))
        sent.put(entry, saved.translation)
    }
}

SwingUtilities.invokeLater { new MotJuste().install() }
