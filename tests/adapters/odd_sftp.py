"""An SFTP server with the habits that OpenSSH lacks and other products have.

It wants a password, offers no extension, hides dot files, overwrites on rename, and answers a
read with fewer bytes than were asked for.
"""

import os
import socket
import threading
from contextlib import contextmanager, suppress

import paramiko
from paramiko.common import AUTH_FAILED, AUTH_SUCCESSFUL, OPEN_SUCCEEDED

PASSWORD = "parolă de probă"


class _Login(paramiko.ServerInterface):
    def check_auth_password(self, username, password):
        return AUTH_SUCCESSFUL if password == PASSWORD else AUTH_FAILED

    def check_channel_request(self, kind, chanid):
        return OPEN_SUCCEEDED


class _Handle(paramiko.SFTPHandle):
    def read(self, offset, length):
        return super().read(offset, min(length, 5000))


def _with_status(method):
    def answer(*arguments):
        try:
            result = method(*arguments)
        except OSError as error:
            return paramiko.SFTPServer.convert_errno(error.errno)
        return paramiko.SFTP_OK if result is None else result

    return answer


class _Files(paramiko.SFTPServerInterface):
    @_with_status
    def list_folder(self, path):
        shown = [item for item in os.scandir(path) if not item.name.startswith(".")]
        return [paramiko.SFTPAttributes.from_stat(item.stat(), item.name) for item in shown]

    @_with_status
    def stat(self, path):
        return paramiko.SFTPAttributes.from_stat(os.stat(path))

    lstat = stat

    @_with_status
    def open(self, path, flags, attributes):
        handle = _Handle(flags)
        mode = "wb" if flags & os.O_WRONLY else "rb"
        handle.readfile = handle.writefile = os.fdopen(os.open(path, flags, 0o644), mode)
        return handle

    @_with_status
    def rename(self, old, new):
        os.replace(old, new)

    @_with_status
    def remove(self, path):
        os.remove(path)

    @_with_status
    def mkdir(self, path, attributes):
        os.mkdir(path)


@contextmanager
def serving(folder):
    """Yields the settings for an empty folder on such a server."""
    key = paramiko.ECDSAKey.generate()

    def accept():
        with suppress(OSError):
            while True:
                connection, _ = listener.accept()
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                transport = paramiko.Transport(connection)
                transport.add_server_key(key)
                transport.set_subsystem_handler("sftp", paramiko.SFTPServer, _Files)
                transport.start_server(threading.Event(), _Login())

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        port = listener.getsockname()[1]
        (folder / "files").mkdir()
        (folder / "password").write_text(PASSWORD, "utf-8")
        (folder / "hosts").write_text(f"[127.0.0.1]:{port} {key.get_name()} {key.get_base64()}")
        try:
            yield {
                "type": "sftp",
                "host": "127.0.0.1",
                "port": port,
                "user": "gateway",
                "password": f"file:{folder}/password",
                "known_hosts": folder / "hosts",
                "path": str(folder / "files"),
            }
        finally:
            listener.shutdown(socket.SHUT_RDWR)
