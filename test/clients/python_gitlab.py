"""Debian's python3-gitlab against the built server. Run it after `npm run build`."""

import json
import os
import re
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import gitlab

# Optimizing would cost these short-lived processes more than it saves.
COMMAND = ["node", "--no-opt", "--liftoff-only", str(Path(__file__).resolve().parents[2] / "bin/scopewright.js")]
DIRECTORY = {
    "users": [{"username": "root", "admin": True}, {"username": "dev"}],
    "groups": [{"path": "acme", "members": {"dev": "owner"}}],
    "projects": [{"path": "acme/api"}, {"path": "acme/web"}],
}


def start_server():
    """Returns its URL and an admin's token."""
    folder = tempfile.TemporaryDirectory(prefix="scopewright-python-")
    unittest.addModuleCleanup(folder.cleanup)
    # Only these settings, so that the developer's database is out of reach.
    env = {"PATH": os.environ["PATH"], "SCOPEWRIGHT_DATA": f"{folder.name}/data"}
    directory = Path(folder.name, "directory.json")
    directory.write_text(json.dumps(DIRECTORY))

    def run(*args):
        return subprocess.check_output([*COMMAND, *args], env=env, text=True, timeout=120).strip()

    run("directory", "import", str(directory), "--sample-data")
    token = run("token", "create", "--user", "root", "--name", "admin", "--scopes", "api,sudo")
    server = subprocess.Popen([*COMMAND, "serve", "--port", "0"], env=env, text=True, stdout=subprocess.PIPE)
    unittest.addModuleCleanup(server.communicate)
    unittest.addModuleCleanup(server.terminate)
    for line in server.stdout:
        if url := re.search(r"http://127\.0\.0\.1:\d+", line):
            return url.group(), token
    raise RuntimeError("The server did not start")


class PythonGitlab(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.url, token = start_server()
        cls.admin = cls.client(token)
        [cls.user] = cls.admin.users.list(username="dev")
        cls.dev = cls.client(cls.issue("main", "api").token)

    @classmethod
    def client(cls, token):
        client = gitlab.Gitlab(cls.url, private_token=token, timeout=30)
        client.session.trust_env = False
        unittest.addModuleCleanup(client.session.close)
        return client

    @classmethod
    def issue(cls, name, *scopes):
        return cls.user.personal_access_tokens.create({"name": name, "scopes": list(scopes)})

    def setUp(self):
        # The client only warns when a link does not match its base URL.
        warnings.simplefilter("error", UserWarning)

    def test_signing_in_and_sudo(self):
        self.dev.auth()
        self.assertEqual((self.dev.user.username, self.dev.user.web_url), ("dev", f"{self.url}/dev"))
        self.assertEqual(self.admin.http_get("/user", sudo="dev")["id"], self.user.id)

    def test_rotating_and_revoking(self):
        old = self.issue("ci", "read_user", "self_rotate")
        new = self.client(old.token).http_post("/personal_access_tokens/self/rotate")
        self.assertRaises(gitlab.GitlabAuthenticationError, self.client(old.token).auth)
        self.client(new["token"]).auth()
        self.dev.personal_access_tokens.delete(new["id"])
        self.assertRaises(gitlab.GitlabAuthenticationError, self.client(new["token"]).auth)

    def test_paging(self):
        names = [self.issue(f"paged-{letter}", "read_user").name for letter in "abcde"]
        tokens = self.admin.personal_access_tokens.list(
            user_id=self.user.id, search="paged", sort="name_asc", per_page=2, iterator=True
        )
        self.assertEqual((tokens.total, tokens.total_pages, tokens.next_page), (5, 3, 2))
        self.assertEqual([token.name for token in tokens], names)

    def test_project_and_group_tokens(self):
        for place, reached in [
            (self.dev.projects.get("acme/api"), ["acme/api"]),
            (self.dev.groups.get("acme"), ["acme/api", "acme/web"]),
        ]:
            token = place.access_tokens.create({"name": "deploy", "scopes": ["read_api"], "access_level": 20})
            projects = self.client(token.token).projects.list(all=True)
            self.assertEqual(sorted(project.path_with_namespace for project in projects), reached)
            token.delete()
            self.assertEqual([(each.access_level, each.revoked) for each in place.access_tokens.list()], [(20, True)])

    def test_a_fine_grained_token(self):
        project = self.dev.projects.get("acme/api")
        scope = {"access": "selected_memberships", "project_ids": [project.id], "permissions": ["read_job"]}
        made = self.dev.http_post("/user/personal_access_tokens", post_data={"name": "n", "granular_scopes": [scope]})
        [job, *_] = self.client(made["token"]).projects.get("acme/api", lazy=True).jobs.list(scope="failed")
        with self.assertRaises(gitlab.GitlabJobRetryError) as refusal:
            job.retry()
        self.assertEqual((refusal.exception.response_code, refusal.exception.error_message), (403, "insufficient_granular_scope"))
        self.assertEqual(project.jobs.get(job.id).retry()["status"], "pending")

    def test_the_sample_resources(self):
        project = self.dev.projects.get("acme/web")
        issue = project.issues.create({"title": "From a client", "labels": ["bug"]})
        issue.state_event = "close"
        issue.save()
        self.assertEqual((issue.state, issue.labels), ("closed", ["bug"]))
        self.assertEqual(len(project.issues.list(all=True, per_page=1)), 4)
        issue.delete()

        project.files.create({"file_path": "docs/a.txt", "branch": "main", "content": "hello", "commit_message": "Add"})
        self.assertEqual(project.files.get("docs/a.txt", ref="main").decode(), b"hello")
        self.assertEqual(project.pipelines.create({"ref": "main"}).cancel()["status"], "canceled")
        self.assertEqual(project.labels.create({"name": "new", "color": "#ff0000"}).name, "new")
        self.assertEqual(project.members_all.get(self.user.id).access_level, 50)
        self.assertEqual(len(project.pipelineschedules.list()), 1)


if __name__ == "__main__":
    unittest.main()
