"""A private desktop for a test: an X server, a session bus and a home folder.

As a script, it runs its arguments there.
"""
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time

PATIENCE = float(os.environ.get("HOLDFAST_PATIENCE", 60))
SCREEN = tuple(map(int, os.environ.get("HOLDFAST_SCREEN", "1280x900").split("x")))

# Every GTK program on this desktop gets these. Each GTK knows one of the two ways to turn GL off.
X11 = {"GDK_BACKEND": "x11", "GSK_RENDERER": "cairo", "GDK_DEBUG": "gl-disable",
       "GDK_DISABLE": "gl,vulkan"}
GTK = {"G_DEBUG": "fatal-warnings", "G_SLICE": "always-malloc", "ADW_DISABLE_PORTAL": "1",
       "GTK_USE_PORTAL": "0",
       # GTK keeps much until the process ends, so leaks are looked for in the unit tests.
       "ASAN_OPTIONS": "detect_leaks=0:abort_on_error=1"}


@contextlib.contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def x_server():
    """Gives its display. The server picks a free number itself, so tests can start side by side."""
    reading, writing = os.pipe()
    command = ["Xvfb", "-displayfd", str(writing), "-screen", "0", "{}x{}x24".format(*SCREEN),
               "-nolisten", "tcp", "-noreset"]
    with running(command, pass_fds=[writing], stderr=subprocess.DEVNULL), open(reading) as pipe:
        os.close(writing)
        number = pipe.readline().strip()
        if not number:
            sys.exit("Xvfb did not start")
        yield ":" + number


def bare_bus(folder):
    """Configures a bus that starts accessibility alone, whatever portals are installed."""
    shutil.copy("/usr/share/dbus-1/services/org.a11y.Bus.service", folder)
    with open(os.path.join(folder, "bus.conf"), "w") as file:
        file.write(f"""<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
            <auth>EXTERNAL</auth><servicedir>{folder}</servicedir><policy context="default">
            <allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/>
            <allow own="*"/></policy></busconfig>""")
    return ["--config-file", file.name]


def run(command, **more):
    """Runs a command on a new desktop, with more in its environment, and returns its status."""
    with tempfile.TemporaryDirectory(prefix="holdfast-gui-", ignore_cleanup_errors=True) as home, \
            x_server() as display:
        outside = ("XDG_", "WAYLAND_", "AT_SPI_", "GTK_", "GDK_", "LANGUAGE", "LC_", "XAUTHORITY",
                   "G_DEBUG")  # which is for the program, not for the driver and the desktop
        env = {k: v for k, v in os.environ.items() if not k.startswith(outside)}
        env.update(HOLDFAST_PRIVATE_DESKTOP="1", HOME=home, LANG="C.UTF-8", DISPLAY=display,
                   GSETTINGS_BACKEND="memory", GIO_USE_VFS="local", **more)
        if "HOLDFAST_STACK" in env:
            env["XDG_DATA_DIRS"] = f"{env['HOLDFAST_STACK']}/share:/usr/share"
        with_portals = "HOLDFAST_RUNTIME_DIR" in env
        env["XDG_RUNTIME_DIR"] = env.get("HOLDFAST_RUNTIME_DIR", home)
        bus = [] if with_portals else bare_bus(home)
        return subprocess.call(["/usr/bin/dbus-run-session", "--dbus-daemon=/usr/bin/dbus-daemon",
                                *bus, "--", *command], env=env)


def enter():
    """Starts this script again on a new desktop, unless it is on one."""
    if "HOLDFAST_PRIVATE_DESKTOP" not in os.environ:
        sys.exit(run([sys.executable, *sys.argv]))


@contextlib.contextmanager
def wayland():
    """Covers the screen with a compositor, which passes X's events on to the one window that it
    shows. Gives the environment for a program that draws there with GL."""
    command = ["weston", "--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so",
               "--socket=wayland", "--idle-time=0", "--no-config",
               f"--width={SCREEN[0]}", f"--height={SCREEN[1]}"]
    socket = os.path.join(os.environ["XDG_RUNTIME_DIR"], "wayland")
    with tempfile.TemporaryFile("w+") as log, running(command, stderr=log) as weston:
        deadline = time.monotonic() + PATIENCE
        while not os.path.exists(socket):
            if weston.poll() is not None or time.monotonic() > deadline:
                log.seek(0)
                raise AssertionError(f"weston did not start:\n{log.read()}")
            time.sleep(0.05)
        yield {"WAYLAND_DISPLAY": "wayland", "GDK_BACKEND": "wayland", "GSK_RENDERER": "gl",
               "GDK_DEBUG": "", "GDK_DISABLE": "vulkan",
               "__EGL_VENDOR_LIBRARY_DIRS": "/usr/share/glvnd/egl_vendor.d"}


if __name__ == "__main__":
    sys.exit(run(sys.argv[1:], GTK_A11Y="test", **X11, **GTK))
